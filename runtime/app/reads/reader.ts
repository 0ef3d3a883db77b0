import { throwIfAborted } from '../../values/abort.js';
import { isTransient } from '../../transport/classify.js';
import { isPlainObject } from '../../values/copy-arguments.js';
import { toError } from '../../values/thrown.js';
import { nameResult } from '../cache/results.js';
import type { Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import { serializeWithBlobs } from '../storage/tagged-json.js';
import { fetchResult, type Extent } from './fetch/fetch-result.js';
import { Flights, type FetchListener, type Flight } from './flights.js';
import type { Policy, ReadRequest, ReadSpec } from './read-spec.js';
import type { ReadResult } from './read.js';
import { ResultView, type Cached } from './view/result-view.js';

const POLICIES = [
  'network-first',
  'cache-first',
  'cache-and-network',
  'network-only',
  'cache-only',
];

const GROUPS = ['path', 'query', 'headers', 'cookies'];

/** For how many lists the loaded pages stay in memory after a `loadMore`. */
const KEPT_VIEWS = 8;

export function checkedPolicy(
  spec: ReadSpec,
  policy: Policy = spec.policy ?? 'network-first',
): Policy {
  if (POLICIES.includes(policy)) return policy;
  throw new TypeError(
    `The policy must be one of ${POLICIES.join(', ')}, but is ${String(policy)}.`,
  );
}

function isStale({ expiresAt }: Cached): boolean {
  return expiresAt <= Date.now();
}

/** Reads by policy, and shares requests that are under way. */
export class Reader {
  readonly store: Store;
  /** Each watcher's way to try again, with the id of its result. */
  readonly watchers = new Map<() => void, string | undefined>();
  readonly #flights = new Flights();
  /** The least recently used is first. */
  readonly #keptViews = new Map<string, ResultView>();

  constructor(store: Store) {
    this.store = store;
  }

  async request(spec: ReadSpec, written: unknown): Promise<ReadRequest> {
    const { store } = this;
    if (store.isClosed) throw new RepositoryError('closed');
    const { args = written, isWaiting } =
      (await store.overlay?.resolve(store.session, written)) ?? {};
    const text = await serializeWithBlobs(this.identity(spec, args), true);
    const name = nameResult(spec.operation, spec.version, text);
    return { ...name, spec, args, ...(isWaiting && { isWaiting }) };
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

  onFetch(id: string, listener: FetchListener): () => void {
    return this.#flights.listen(id, listener);
  }

  isFetching(id: string): boolean {
    return this.#flights.of(id).length > 0;
  }

  /** Waits for the requests that are under way now, however they end. */
  async ended(id: string): Promise<void> {
    await Promise.allSettled(this.#flights.of(id).map(({ done }) => done));
  }

  /** Waits for answers that are being stored, so that data and its origin are told together. */
  async stored(id: string): Promise<void> {
    await Promise.allSettled(
      this.#flights.of(id).flatMap(({ isStoring, done }) => (isStoring ? done : [])),
    );
  }

  /** A sign-out ends a call at any step, so that none goes on to fill the cache again. */
  get(
    spec: ReadSpec,
    args: unknown,
    policy: Policy,
    extent: Extent = 'loaded',
  ): Promise<ReadResult<unknown>> {
    return this.store.interruptible(async (signal) => {
      const request = await this.request(spec, args);
      if (policy.startsWith('cache') || (request.isWaiting && policy !== 'network-only')) {
        const cached = await this.#readCache(request);
        this.tellOfLook(spec, cached);
        throwIfAborted(signal);
        // The cache is all there is to know of a row that the server has not created.
        if (policy === 'cache-only' || (cached && request.isWaiting)) return toResult(cached, true);
        if (cached && policy === 'cache-and-network') this.fetchInBackground(request, extent);
        if (cached && (policy !== 'cache-first' || !isStale(cached))) return toResult(cached, true);
      }
      throwIfAborted(signal);
      try {
        return toResult(await this.#fetch(request, extent), false);
      } catch (error) {
        const mayFallBack = policy !== 'network-only' && isTransient(error);
        const cached = mayFallBack ? await this.#readCache(request) : undefined;
        if (mayFallBack && policy === 'network-first') this.tellOfLook(spec, cached);
        if (cached) return toResult(cached, true, toError(error));
        throw error;
      }
    });
  }

  tellOfLook({ name }: ReadSpec, cached: Cached | undefined): void {
    this.store.emit?.({
      type: 'cache',
      name,
      outcome: cached ? (isStale(cached) ? 'stale' : 'hit') : 'miss',
    });
  }

  /** Its failure reaches watchers only. */
  fetchInBackground(request: ReadRequest, extent: Extent): void {
    this.store.session.database.detached(() => this.#fetch(request, extent)).catch(() => undefined);
  }

  #readCache(request: ReadRequest): Promise<Cached | undefined> {
    return new ResultView(this.store, request).read();
  }

  #fetch(request: ReadRequest, wanted: Extent): Promise<Cached | undefined> {
    const { store } = this;
    const { id, spec } = request;
    const others = this.#flights.of(id);
    const isRefresh = (extent: Extent): boolean => extent === 'loaded' || extent === 'place';
    const shared = others.find(
      (other) =>
        (other.extent === wanted || (isRefresh(other.extent) && isRefresh(wanted))) &&
        other.writeCount === store.writeCount &&
        (!spec.prunes || other.spec === spec),
    );
    // Another entry of the same operation stores the same, but may read it another way.
    if (shared)
      return shared.spec === spec ? shared.done : shared.done.then(() => this.#readCache(request));
    const done = store.interruptible(async (signal) => {
      // Each page's position comes from the one before it, and each sync's from the last.
      if (spec.paging ?? spec.sync) await Promise.allSettled(others.map((other) => other.done));
      return fetchResult(store, request, {
        extent: wanted,
        signal,
        onStoring: () => (flight.isStoring = true),
        keptView: () => this.#keptView(request),
      });
    });
    const { writeCount } = store;
    const flight: Flight = { spec, extent: wanted, writeCount, done, isStoring: false };
    this.#flights.add(id, flight);
    return done;
  }

  #keptView(request: ReadRequest): ResultView {
    const views = this.#keptViews;
    const name = `${request.spec.name} ${request.id}`;
    const view = views.get(name) ?? ResultView.forPaging(this.store, request);
    views.delete(name);
    for (const [other, old] of views) {
      if (views.size < KEPT_VIEWS || this.isFetching(old.request.id)) continue;
      old.close();
      views.delete(other);
    }
    views.set(name, view);
    return view;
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
