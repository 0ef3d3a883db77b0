import { backoffMs } from '../../../transport/backoff.js';
import { classify } from '../../../transport/classify.js';
import { withHooks } from '../../../transport/hooks.js';
import { isHeartbeat } from '../../../transport/server-sent-events.js';
import { toError } from '../../../values/thrown.js';
import { valueAt, withValue, type KeyPath } from '../../../values/paths.js';
import { parentValues, type Store } from '../../cache/store.js';
import { RepositoryError } from '../../repository-error.js';
import type { EntrySpec } from '../../spec.js';
import { serialize } from '../../storage/tagged-json.js';
import { depart, storeAnswer } from '../fetch/store-answer.js';
import type { Live, LiveListener } from '../read-spec.js';

export interface StreamSpec extends EntrySpec {
  /** For each of the stream's arguments, its path and that of the read's argument which feeds it. */
  readonly takes: readonly (readonly [own: KeyPath, read: KeyPath])[];
  /** Its items are server-sent events, whose `id` says where to go on from. */
  readonly hasEventIds?: boolean;
  /** Watchers fetch again after each item. */
  readonly refreshes?: boolean;
}

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
/** A WebSocket does not say when a subscription is in place. One that has not failed by now is. */
const PRESUMED_OPEN_MS = 1000;
/** A connection that lasts this long starts the back-off again. */
const STEADY_MS = 10_000;

const open = /* @__PURE__ */ new WeakMap<Store, Map<string, LiveStream>>();

/** For generated code: stores a stream's items while a read is watched. Watchers share a stream. */
export function liveUpdates(spec: StreamSpec): Live {
  return (store, readArgs, listener) => {
    const args = spec.takes.reduce<unknown>(
      (all, [own, read]) => withValue(all, own, valueAt(readArgs, read)),
      {},
    );
    const name = serialize([spec.name, args], { sorted: true });
    const streams = open.get(store) ?? new Map<string, LiveStream>();
    const stream = streams.get(name) ?? new LiveStream(store, spec, args);
    open.set(store, streams.set(name, stream));
    stream.listeners.add(listener);
    return {
      retry: () => stream.retry(),
      stop() {
        if (!stream.listeners.delete(listener) || stream.listeners.size > 0) return;
        streams.delete(name);
        stream.stop();
      },
    };
  };
}

class LiveStream {
  readonly listeners = new Set<LiveListener>();
  readonly #store: Store;
  readonly #spec: StreamSpec;
  readonly #args: unknown;
  readonly #stopper = new AbortController();
  #lastEventId: unknown;
  #failures = 0;
  /** The wait that the stream has asked for with `retry`. */
  #retryMs = 0;
  /** Items may have been missed since the stream was last open. */
  #hasGap = false;
  #endPause: (() => void) | undefined;

  constructor(store: Store, spec: StreamSpec, args: unknown) {
    this.#store = store;
    this.#spec = spec;
    this.#args = args;
    void store.session.database.detached(() => this.#keepOpen());
  }

  retry(): void {
    this.#endPause?.();
  }

  stop(): void {
    this.#stopper.abort();
    this.#endPause?.();
  }

  async #keepOpen(): Promise<void> {
    while (!this.#stopper.signal.aborted && !this.#store.isClosed) {
      const started = Date.now();
      const wait = await this.#store
        .interruptible((signal) => this.#listen(signal))
        .catch((error: unknown) => this.#waitAfter(toError(error)));
      if (this.#stopper.signal.aborted || this.#store.isClosed) return;
      if (Date.now() - started > STEADY_MS) this.#failures = 0;
      this.#hasGap = true;
      await this.#pause(
        Math.max(
          wait,
          this.#retryMs,
          backoffMs(this.#failures++, FIRST_PAUSE_MS, LONGEST_PAUSE_MS),
        ),
      );
    }
  }

  /** The least time to wait. `Infinity` waits for new tokens, or for the browser to come online. */
  #waitAfter(error: Error): number {
    if (error instanceof RepositoryError) {
      // What the last account was sent is no place for the next to go on from.
      this.#lastEventId = undefined;
      return Infinity;
    }
    const { verdict, retryAfterMs = 0 } = classify(error);
    if (['unreachable', 'busy', 'failing'].includes(verdict)) return retryAfterMs;
    // A token that expires while the stream is open is refreshed when it connects again.
    if (verdict === 'unauthenticated' && this.#failures < 2) return 0;
    this.#report(error);
    return Infinity;
  }

  async #pause(ms: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const pausing = this.#store.interruptible(
      () =>
        new Promise<void>((resolve) => {
          this.#endPause = resolve;
          if (ms < 2 ** 31) timer = setTimeout(resolve, ms);
        }),
    );
    const isInterrupted = await pausing.then(
      () => false,
      () => true,
    );
    clearTimeout(timer);
    this.#endPause?.();
    this.#endPause = undefined;
    if (!isInterrupted || this.#store.isClosed || this.#stopper.signal.aborted) return;
    this.#lastEventId = undefined;
    await this.#pause(Infinity);
  }

  /** Stores items until the stream ends. Gives the least time to wait before connecting again. */
  async #listen(interrupt: AbortSignal): Promise<number> {
    const aborter = new AbortController();
    const abort = (): void => aborter.abort();
    for (const cause of [interrupt, this.#stopper.signal]) cause.addEventListener('abort', abort);
    const presumed = setTimeout(() => this.#opened(), PRESUMED_OPEN_MS);
    let status: number | undefined;
    const headers = this.#lastEventId ? { 'last-event-id': String(this.#lastEventId) } : {};
    const options = withHooks(
      { signal: aborter.signal, headers },
      {
        onRetry: (ms) => (this.#retryMs = ms),
        onUnreadable: (error) => this.#report(error),
        onResponse: (head) => {
          ({ status } = head);
          clearTimeout(presumed);
          if (status < 300) this.#opened(true);
        },
      },
    );
    try {
      const { data } = await this.#store.call(this.#spec, this.#args, options);
      for await (const item of data as AsyncIterable<unknown>) {
        if (aborter.signal.aborted) break;
        this.#opened(true);
        if (!this.#spec.hasEventIds || !isHeartbeat(valueAt(item, ['event']))) {
          await this.#storeItem(item, interrupt);
          if (this.#spec.refreshes) this.#resume();
        }
        if (this.#spec.hasEventIds) this.#lastEventId = valueAt(item, ['id']) ?? this.#lastEventId;
        this.#failures = 0;
      }
      // With 204 a server says that there is nothing to listen to.
      return status === 204 ? Infinity : 0;
    } finally {
      clearTimeout(presumed);
      this.#stopper.signal.removeEventListener('abort', abort);
    }
  }

  /** If it is only presumed open, the gap is closed again once that is sure. */
  #opened(isSure = false): void {
    if (!this.#hasGap) return;
    this.#hasGap = !isSure;
    this.#resume();
  }

  #resume(): void {
    for (const listener of [...this.listeners]) listener.onResume();
  }

  /** One item that cannot be stored does not end the stream. */
  async #storeItem(item: unknown, signal: AbortSignal): Promise<void> {
    const [store, spec] = [this.#store, this.#spec];
    try {
      const incoming = store.pack(spec.result, item, parentValues(spec, this.#args));
      if (incoming.rows.size === 0 && !incoming.unstored?.length) return;
      const answer = { ...(await depart(store, signal)), incoming };
      const error = await storeAnswer(store, answer, async (_, stored) => stored.error);
      if (error) throw error;
    } catch (error) {
      if (signal.aborted || error instanceof RepositoryError) throw error;
      this.#report(toError(error));
    }
  }

  #report(error: Error): void {
    for (const listener of [...this.listeners]) listener.onError(error);
  }
}
