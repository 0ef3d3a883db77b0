import { isTransient } from '../../transport/classify.js';
import { isPlainObject } from '../../values/copy-arguments.js';
import { toError } from '../../values/thrown.js';
import { toRequest, type ReadRequest } from '../cache/results.js';
import type { Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import type { Policy, ReadSpec } from '../cache/read-spec.js';
import { serializeWithBlobs } from '../storage/tagged-json.js';
import { fetchResult, type Extent } from './fetch-result.js';
import { readCache, type Cached, type Lookup } from './read-cache.js';
import type { ReadResult } from './read.js';

const POLICIES = [
  'network-first',
  'cache-first',
  'cache-and-network',
  'network-only',
  'cache-only',
];

const GROUPS = ['path', 'query', 'headers', 'cookies'];

interface Flight {
  readonly id: string;
  readonly spec: ReadSpec;
  readonly extent: Extent;
  readonly writeCount: number;
  readonly done: Promise<Lookup>;
  isStoring: boolean;
}

/** Hears that a request has left, and how it ended. */
export type FetchListener = (id: string, outcome?: { readonly error: Error | undefined }) => void;

export function checkedPolicy(
  spec: ReadSpec,
  policy: Policy = spec.policy ?? 'network-first',
): Policy {
  if (POLICIES.includes(policy)) return policy;
  throw new TypeError(
    `The policy must be one of ${POLICIES.join(', ')}, but is ${String(policy)}.`,
  );
}

export function isStale({ expiresAt }: Cached): boolean {
  return expiresAt <= Date.now();
}

/** Reads by policy, and shares requests that are under way. */
export class Reader {
  readonly store: Store;
  readonly listeners = new Set<FetchListener>();
  /** Each watcher's way to try again, with the id of its result. */
  readonly watchers = new Map<() => void, string | undefined>();
  readonly #flights = new Set<Flight>();

  constructor(store: Store) {
    this.store = store;
  }

  async request(spec: ReadSpec, written: unknown): Promise<ReadRequest> {
    const { store } = this;
    if (store.isClosed) throw new RepositoryError('closed');
    const { args = written, isWaiting } =
      (await store.overlay?.resolve(store.session, written)) ?? {};
    const text = await serializeWithBlobs(this.identity(spec, args), true);
    return { ...toRequest(spec, args, text), ...(isWaiting && { isWaiting }) };
  }

  /** The arguments as they are stored. An empty group of parameters says what an absent one does. */
  identity(spec: ReadSpec, args: unknown): unknown {
    const isEmptyGroup = ([name, group]: [string, unknown]): boolean =>
      GROUPS.includes(name) &&
      isPlainObject(group) &&
      Object.values(group).every((value) => value === undefined);
    const entries = Object.entries(this.store.pack(spec.arguments, args).skeleton.value ?? {});
    return Object.fromEntries(entries.filter((entry) => !isEmptyGroup(entry)));
  }

  lookUp(request: ReadRequest): Promise<Lookup> {
    return this.store.session.transaction((tx) => readCache(this.store, tx, request), {
      readOnly: true,
    });
  }

  isFetching(id: string): boolean {
    return this.#flightsOf(id).length > 0;
  }

  /** Waits for answers that are being stored, so that data and its origin are told together. */
  async stored(id: string): Promise<void> {
    await Promise.allSettled(
      this.#flightsOf(id).flatMap(({ isStoring, done }) => (isStoring ? done : [])),
    );
  }

  /** A sign-out ends a call at any step, so that none goes on to fill the cache again. */
  get(
    spec: ReadSpec,
    args: unknown,
    policy: Policy,
    extent: Extent = 'all',
  ): Promise<ReadResult<unknown>> {
    return this.store.interruptible(async (signal) => {
      const request = await this.request(spec, args);
      if (policy.startsWith('cache')) {
        const { cached } = await this.lookUp(request);
        signal.throwIfAborted();
        if (cached && policy === 'cache-and-network') this.fetchInBackground(request);
        if (policy === 'cache-only' || (cached && (policy !== 'cache-first' || !isStale(cached))))
          return toResult(cached, true);
      }
      signal.throwIfAborted();
      try {
        return toResult((await this.fetch(request, extent)).cached, false);
      } catch (error) {
        const mayFallBack = policy !== 'network-only' && isTransient(error);
        const cached = mayFallBack ? (await this.lookUp(request)).cached : undefined;
        if (cached) return toResult(cached, true, toError(error));
        throw error;
      }
    });
  }

  /** Its failure reaches watchers only. */
  fetchInBackground(request: ReadRequest): void {
    this.store.session.database.detached(() => this.fetch(request, 'all')).catch(() => undefined);
  }

  fetch(request: ReadRequest, extent: Extent): Promise<Lookup> {
    const { store } = this;
    const { id, spec } = request;
    const others = this.#flightsOf(id);
    const shared = others.find(
      (other) =>
        other.extent === extent &&
        other.writeCount === store.writeCount &&
        (!spec.prunes || other.spec === spec),
    );
    // Another entry of the same operation stores the same, but may read it another way.
    if (shared)
      return shared.spec === spec ? shared.done : shared.done.then(() => this.lookUp(request));
    const fetching = store.interruptible(async (signal) => {
      // Each page's position comes from the one before it.
      if (spec.paging) await Promise.allSettled(others.map(({ done }) => done));
      return fetchResult(store, request, extent, {
        signal,
        onAnswer: () => (flight.isStoring = true),
      });
    });
    const end = (error?: Error): void => {
      const isLatest = this.#flightsOf(id).at(-1) === flight;
      this.#flights.delete(flight);
      for (const listener of [...this.listeners])
        listener(id, isLatest || !error ? { error } : undefined);
    };
    void fetching.then(
      () => end(),
      (error: unknown) => end(toError(error)),
    );
    const flight: Flight = {
      id,
      spec,
      extent,
      writeCount: store.writeCount,
      done: fetching,
      isStoring: false,
    };
    this.#flights.add(flight);
    for (const listener of [...this.listeners]) listener(id);
    return fetching;
  }

  #flightsOf(id: string): Flight[] {
    return [...this.#flights].filter((flight) => flight.id === id);
  }
}

function toResult(
  cached: Cached | undefined,
  fromCache: boolean,
  error?: Error,
): ReadResult<unknown> {
  if (cached === undefined) throw new RepositoryError('not-cached');
  const stale = fromCache ? isStale(cached) : cached.invalidated > 0;
  return {
    data: cached.data,
    fromCache,
    error: error ?? cached.error,
    stale,
    hasMore: cached.hasMore,
  };
}
