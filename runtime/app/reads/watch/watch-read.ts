import { runIsolated } from '../../../database/sessions/run-isolated.js';
import { toError } from '../../../values/thrown.js';
import { currentEpoch, meta } from '../../cache/journal.js';
import { coalesced } from '../../storage/watch-value.js';
import { changesOf } from '../changes.js';
import type { LiveSubscription, Policy, ReadRequest, ReadSpec } from '../read-spec.js';
import type { ReadState } from '../read.js';
import type { Reader } from '../reader.js';
import { ResultView } from '../view/result-view.js';
import { newWatcher, reduce, type Watcher, type WatchEvent } from './watcher.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What a watcher follows for one request. It has another once a temporary key is replaced. */
interface Following {
  readonly view: ResultView;
  readonly stream: LiveSubscription | undefined;
  readonly stopHearing: () => void;
}

/** Follows one read: its rows, its stored result, its requests and its stream. */
export class ReadWatch {
  readonly #reader: Reader;
  readonly #spec: ReadSpec;
  readonly #args: unknown;
  readonly #listener: (state: ReadState<unknown>) => void;
  readonly #update: () => void;
  #watcher: Watcher;
  #told: ReadState<unknown> | undefined;
  #following: Following | undefined;
  #stopWaiting: (() => void) | undefined;
  #endedCount = 0;
  #isStopped = false;

  constructor(
    reader: Reader,
    spec: ReadSpec,
    args: unknown,
    policy: Policy,
    listener: (state: ReadState<unknown>) => void,
  ) {
    this.#reader = reader;
    this.#spec = spec;
    this.#args = args;
    this.#listener = listener;
    this.#watcher = newWatcher(policy);
    this.#update = coalesced(reader.store.session, () => this.#run());
    this.#update();
  }

  readonly stop = (): void => {
    this.#isStopped = true;
    this.#stopWaiting?.();
    this.#unfollow();
  };

  readonly #retry = (): void => {
    this.#following?.stream?.retry();
    this.#dispatch({ kind: 'retried' });
  };

  #dispatch(event: WatchEvent): void {
    const before = this.#watcher;
    this.#watcher = reduce(before, event);
    if (this.#watcher !== before) this.#update();
  }

  async #run(): Promise<void> {
    this.#tell();
    try {
      while (!this.#isStopped && !(await this.#look()));
    } catch (error) {
      if (this.#reader.store.isClosed && this.#following) return;
      this.#watcher = reduce(this.#watcher, { kind: 'look-failed', error: toError(error) });
    }
    this.#tell();
  }

  #tell(): void {
    const { shown } = this.#watcher;
    if (this.#isStopped || shown === this.#told) return;
    this.#told = shown;
    runIsolated(() => this.#listener(shown));
  }

  /** Gives false if a request has ended meanwhile, since what was read may be from before it. */
  async #look(): Promise<boolean> {
    const reader = this.#reader;
    const { store } = reader;
    const changes = changesOf(store);
    const since = changes.now();
    const request = await reader.request(this.#spec, this.#args);
    if (this.#isStopped) return true;
    const { id, isWaiting = false } = request;
    const view = this.#follow(request);
    await reader.stored(id);
    const endedBefore = this.#endedCount;
    const cached = await view.read();
    const epoch = await currentEpoch(store.session);
    await reader.stored(id);
    if (this.#isStopped || this.#endedCount !== endedBefore) return false;

    const [isFetching, now] = [reader.isFetching(id), Date.now()];
    const reach = this.#watcher.isConfirmed ? 'place' : 'loaded';
    const look = { kind: 'looked', id, epoch, cached, isFetching, isWaiting, now } as const;
    if (!this.#watcher.before && this.#watcher.mayShow) reader.tellOfLook(this.#spec, cached);
    this.#watcher = reduce(this.#watcher, look);
    if (this.#watcher.fetchesNow) reader.fetchInBackground(request, reach);

    this.#stopWaiting?.();
    const topics = isWaiting && store.overlay ? [meta.topic, store.overlay.topic] : [meta.topic];
    const stopFollowing = changes.follow(topics, since, this.#update);
    const remaining = (cached?.expiresAt ?? 0) - now;
    const expires = remaining > 0 && remaining < LONGEST_TIMER_MS;
    const expiry = expires ? setTimeout(this.#update, remaining + 1) : undefined;
    expiry?.unref?.();
    this.#stopWaiting = () => {
      stopFollowing();
      clearTimeout(expiry);
    };
    return true;
  }

  #follow(request: ReadRequest): ResultView {
    const known = this.#following?.view;
    if (known?.request.id === request.id && known.request.isWaiting === request.isWaiting)
      return known;
    this.#unfollow();
    const reader = this.#reader;
    const view = new ResultView(reader.store, request, this.#update);
    const stopHearing = reader.onFetch(request.id, (outcome) => {
      if (outcome === undefined) return this.#update();
      this.#endedCount++;
      this.#dispatch({ kind: 'fetched', ...outcome });
    });
    const live =
      request.isWaiting || this.#watcher.policy === 'cache-only' ? undefined : request.spec.live;
    const stream = live?.(reader.store, request.args, {
      // A request that is under way would be shared, and its answer may be from before the change.
      onResume: () => void reader.ended(request.id).then(() => this.#dispatch({ kind: 'resumed' })),
      onError: (error) => this.#dispatch({ kind: 'stream-failed', error }),
    });
    this.#following = { view, stream, stopHearing };
    reader.watchers.set(this.#retry, request.id);
    return view;
  }

  #unfollow(): void {
    const { view, stream, stopHearing } = this.#following ?? {};
    this.#following = undefined;
    view?.close();
    stream?.stop();
    stopHearing?.();
    this.#reader.watchers.delete(this.#retry);
  }
}
