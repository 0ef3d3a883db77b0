import {
  computed,
  shallowRef,
  toValue,
  type MaybeRefOrGetter,
  type WritableComputedRef,
} from 'vue';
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
import { toStateRefs, useFollowed, whenLoaded, type StateRefs } from './use-followed.js';

type Given<Value> = MaybeRefOrGetter<Value | undefined>;
type UsedRead<Data> = StateRefs<ReadState<Data>> & ReadActions;
type UsedPagedRead<Data> = StateRefs<ReadState<Data>> & PagedReadActions;

/**
 * Watches a repository read. Pass a getter, such as `() => repositories.desserts.list({ page: page.value })`,
 * and it follows the arguments. Without a read, it stays `loading`.
 */
export function useRead<Data>(
  read: Given<PagedRead<Data>>,
  options?: UseReadOptions,
): UsedPagedRead<Data>;
export function useRead<Data>(read: Given<Read<Data>>, options?: UseReadOptions): UsedRead<Data>;
export function useRead<Data>(
  given: Given<AnyRead<Data>>,
  { policy, keepPrevious }: UseReadOptions = {},
): UsedPagedRead<Data> {
  const read = computed(() => toValue(given));
  const state = useFollowed<ReadState<Data>>(
    READ_LOADING,
    () => read.value && readSubject(read.value, policy),
    keepPrevious,
  );
  return { ...toStateRefs(state), ...readActions(() => read.value) };
}

/** Watches a named SQL query, such as `() => db.dessertQueries.selectById({ id: id.value })`. */
export function useQuery<Row>(
  given: Given<ReadQuery<Row>>,
  { keepPrevious }: WatchOptions = {},
): StateRefs<QueryState<Row>> {
  const query = computed(() => toValue(given));
  return toStateRefs(
    useFollowed<QueryState<Row>>(
      QUERY_LOADING,
      () => query.value && querySubject(query.value),
      keepPrevious,
    ),
  );
}

/** `useRead` to await in `setup`, under a `<Suspense>`. When the arguments change, the old data stays until the new comes. */
export function useSuspenseRead<Data>(
  read: MaybeRefOrGetter<PagedRead<Data>>,
  options?: UseReadOptions,
): Promise<UsedPagedRead<Data>>;
export function useSuspenseRead<Data>(
  read: MaybeRefOrGetter<Read<Data>>,
  options?: UseReadOptions,
): Promise<UsedRead<Data>>;
export function useSuspenseRead<Data>(
  read: MaybeRefOrGetter<Read<Data>>,
  options?: UseReadOptions,
): Promise<UsedRead<Data>> {
  return whenLoaded(useRead(read, { keepPrevious: true, ...options }));
}

/** `useQuery` to await in `setup`, under a `<Suspense>`. */
export function useSuspenseQuery<Row>(
  query: MaybeRefOrGetter<ReadQuery<Row>>,
  options?: WatchOptions,
): Promise<StateRefs<QueryState<Row>>> {
  return whenLoaded(useQuery(query, { keepPrevious: true, ...options }));
}

/** Watches `app.outbox`: the offline writes that the server has not accepted. */
export function useOutbox<Writes>(given: Given<Outbox<Writes>>): StateRefs<OutboxState<Writes>> {
  const outbox = computed(() => toValue(given));
  return toStateRefs(
    useFollowed<OutboxState<Writes>>(
      OUTBOX_LOADING,
      () => outbox.value && outboxSubject(outbox.value),
    ),
  );
}

/** One of `app.preferences`, for `v-model`. It is the default until the stored value is read. */
export function usePreference<All, Name extends keyof All>(
  preferences: Preferences<All>,
  name: Name,
): WritableComputedRef<All[Name]> {
  const state = useFollowed<PreferenceState<All[Name]>>({ status: 'loading' }, () =>
    preferenceSubject(preferences, name),
  );
  return computed({
    get: () => ('value' in state.value ? state.value.value : preferences.defaults[name]),
    set: (value) => void preferences.set(name, value),
  });
}

/** Tracks a write: a repository's, a SQL statement, or an async function that does several. */
export function useWrite<Arguments extends unknown[], Result>(
  write: (...given: Arguments) => Promise<Result>,
): StateRefs<WriteState<Result>> & WriteActions<Arguments, Result> {
  const state = shallowRef<WriteState<Result>>(WRITE_IDLE);
  return { ...toStateRefs(state), ...writeActions(write, (next) => (state.value = next)) };
}
