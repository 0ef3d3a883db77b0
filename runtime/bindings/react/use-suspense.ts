import { useMemo, useSyncExternalStore } from 'react';
import type { PagedRead, Read, ReadOptions, ReadState } from '../../app/reads/read.js';
import type { ReadQuery } from '../../database/read-query.js';
import type { Subject } from '../core/follower.js';
import type { QueryState } from '../core/query-state.js';
import {
  readActions,
  type AnyRead,
  type PagedReadActions,
  type ReadActions,
} from '../core/read-state.js';
import { querySubject, readSubject } from '../core/subjects.js';
import { suspendedWatch } from './suspended-watch.js';
import { useStable } from './use-stable.js';

type Loaded<State> = Extract<State, { readonly status: 'success' }>;

/**
 * Like `useRead`, but suspends until there is data, and throws a failure to an error boundary. A
 * server renders the fallback of the nearest `<Suspense>`.
 */
export function useSuspenseRead<Data>(
  read: PagedRead<Data>,
  options?: ReadOptions,
): Loaded<ReadState<Data>> & PagedReadActions;
export function useSuspenseRead<Data>(
  read: Read<Data>,
  options?: ReadOptions,
): Loaded<ReadState<Data>> & ReadActions;
export function useSuspenseRead<Data>(
  given: AnyRead<Data>,
  { policy }: ReadOptions = {},
): Loaded<ReadState<Data>> & PagedReadActions {
  const read = useStable(given);
  const state = useLoaded(useMemo(() => readSubject(read, policy), [read, policy]));
  const actions = useMemo(() => readActions(() => read), [read]);
  return useMemo(() => ({ ...state, ...actions }), [state, actions]);
}

/** Like `useQuery`, but suspends until there are rows, as `useSuspenseRead` does. */
export function useSuspenseQuery<Row>(given: ReadQuery<Row>): Loaded<QueryState<Row>> {
  const query = useStable(given);
  return useLoaded(useMemo(() => querySubject(query), [query]));
}

/** React renders a failure several times. A boundary that is reset after this gets a new attempt. */
const FAILURE_KEPT_MS = 1000;

const subscribeToNothing = () => (): void => undefined;

function useLoaded<State extends { readonly status: string; readonly error: unknown }>(
  subject: Subject<State>,
): Loaded<State> {
  if (
    useSyncExternalStore(
      subscribeToNothing,
      () => false,
      () => true,
    )
  ) {
    // React then sends the fallback, and renders again in the browser. Next.js does not log this digest.
    const message =
      "Tenon's Suspense hooks render on the client only. Put a <Suspense> above this one.";
    throw Object.assign(new Error(message), { digest: 'BAILOUT_TO_CLIENT_SIDE_RENDERING' });
  }
  const watch = useMemo(() => suspendedWatch(subject), [subject]);
  const state = useSyncExternalStore(watch.subscribe, watch.snapshot);
  if (state?.status === 'success') return state as Loaded<State>;
  if (state?.status !== 'error') throw watch.settled();
  watch.stopUnlessUsed(FAILURE_KEPT_MS);
  throw state.error;
}
