import { createSubscriber } from 'svelte/reactivity';
import type { Preferences } from '../../app/account/preferences.js';
import type { Outbox } from '../../app/outbox/outbox.js';
import type { PagedRead, Read, ReadState } from '../../app/reads/read.js';
import type { ReadQuery } from '../../database/read-query.js';
import { OUTBOX_LOADING, type OutboxState } from '../core/outbox-state.js';
import { QUERY_LOADING, type QueryState } from '../core/query-state.js';
import {
  READ_LOADING,
  readActions,
  type AnyRead,
  type PagedReadActions,
  type ReadActions,
  type UseReadOptions,
} from '../core/read-state.js';
import {
  outboxSubject,
  preferenceSubject,
  querySubject,
  readSubject,
  type PreferenceState,
} from '../core/subjects.js';
import type { WatchOptions } from '../core/watch.js';
import {
  WRITE_IDLE,
  writeActions,
  type WriteActions,
  type WriteState,
} from '../core/write-state.js';
import { followed, withGetters } from './followed.js';

/** A function is called whenever the state is read, so it may use other state. */
type Given<Value> = Value | undefined | (() => Value | undefined);

function valueOf<Value extends object>(given: Given<Value>): Value | undefined {
  return typeof given === 'function' ? (given as () => Value | undefined)() : given;
}

/**
 * Watches a repository read. Pass a function, such as `() => repositories.desserts.list({ page })`,
 * and it follows the arguments. The result's fields are reactive, so do not destructure it.
 */
export function useRead<Data>(
  read: Given<PagedRead<Data>>,
  options?: UseReadOptions,
): ReadState<Data> & PagedReadActions;
export function useRead<Data>(
  read: Given<Read<Data>>,
  options?: UseReadOptions,
): ReadState<Data> & ReadActions;
export function useRead<Data>(
  given: Given<AnyRead<Data>>,
  { policy, keepPrevious }: UseReadOptions = {},
): ReadState<Data> & PagedReadActions {
  const current = followed<ReadState<Data>>(
    READ_LOADING,
    () => {
      const read = valueOf(given);
      return read && readSubject(read, policy);
    },
    keepPrevious,
  );
  return withGetters(
    READ_LOADING,
    current,
    readActions(() => valueOf(given)),
  );
}

/** Watches a named SQL query, such as `() => db.dessertQueries.selectById({ id })`. */
export function useQuery<Row>(
  given: Given<ReadQuery<Row>>,
  { keepPrevious }: WatchOptions = {},
): QueryState<Row> {
  const current = followed<QueryState<Row>>(
    QUERY_LOADING,
    () => {
      const query = valueOf(given);
      return query && querySubject(query);
    },
    keepPrevious,
  );
  return withGetters(QUERY_LOADING, current, {});
}

/** Watches `app.outbox`: the offline writes that the server has not accepted. */
export function useOutbox<Writes>(given: Given<Outbox<Writes>>): OutboxState<Writes> {
  const current = followed<OutboxState<Writes>>(OUTBOX_LOADING, () => {
    const outbox = valueOf(given);
    return outbox && outboxSubject(outbox);
  });
  return withGetters(OUTBOX_LOADING, current, {});
}

/** One of `app.preferences`, for `bind:value={theme.current}`. It is the default until the stored value is read. */
export function usePreference<All, Name extends keyof All>(
  preferences: Preferences<All>,
  name: Name,
): { current: All[Name] } {
  const state = followed<PreferenceState<All[Name]>>({ status: 'loading' }, () =>
    preferenceSubject(preferences, name),
  );
  return {
    get current() {
      const now = state();
      return 'value' in now ? now.value : preferences.defaults[name];
    },
    set current(value) {
      void preferences.set(name, value);
    },
  };
}

/** Tracks a write: a repository's, a SQL statement, or an async function that does several. */
export function useWrite<Arguments extends unknown[], Result>(
  write: (...given: Arguments) => Promise<Result>,
): WriteState<Result> & WriteActions<Arguments, Result> {
  let state: WriteState<Result> = WRITE_IDLE;
  let onChange: (() => void) | undefined;
  const subscribe = createSubscriber((update) => {
    onChange = update;
    return () => (onChange = undefined);
  });
  const actions = writeActions(write, (next) => {
    state = next;
    onChange?.();
  });
  return withGetters(WRITE_IDLE, (): WriteState<Result> => (subscribe(), state), actions);
}
