import { sharedName, type OpenRequest, type TabMessage } from '../messages.js';
import { takeLock, type ReleaseLock } from '../take-lock.js';

/**
 * If nobody is waiting, a turn ends this long after its last use. It is not kept for longer because
 * a tab that the browser has frozen could not give it up.
 */
const IDLE_MS = 1000;
/** If somebody is waiting, a turn ends at its first pause, or when its time slice is used up. */
const PAUSE_MS = 5;
const SLICE_MS = 100;
/** A waiting client repeats its request, since the turn may pass to one that has not heard it. */
const REMIND_MS = 50;

/** This worker's exclusive use of a database's files, which only one worker can have open. */
export class Turn {
  readonly #request: OpenRequest;
  readonly #channel: BroadcastChannel;
  readonly #onDue: () => void;
  #release: ReleaseLock | undefined;
  #usedAt = 0;
  #wantedAt: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `onDue` is called when the turn should end. The turn lasts until `end` is called. */
  constructor(request: OpenRequest, onDue: () => void) {
    this.#request = request;
    this.#onDue = onDue;
    this.#channel = new BroadcastChannel(sharedName(request.name));
    this.#channel.onmessage = ({ data }: MessageEvent<TabMessage>) => {
      if (data.kind !== 'waiting' || !this.#release || this.#wantedAt !== undefined) return;
      this.#wantedAt = performance.now();
      this.#schedule();
    };
  }

  get isDue(): boolean {
    return performance.now() >= this.#dueAt();
  }

  async take(): Promise<void> {
    const { name, client, busyTimeoutMs } = this.#request;
    const ask = (): void =>
      this.#channel.postMessage({ kind: 'waiting', client } satisfies TabMessage);
    const reminder = setInterval(ask, REMIND_MS);
    const signal = AbortSignal.timeout(Math.min(Math.max(busyTimeoutMs, REMIND_MS), 2 ** 31 - 1));
    try {
      ask();
      this.#release = await takeLock(sharedName(name, 'files'), { signal });
    } catch (error) {
      if (!signal.aborted) throw error;
      throw new Error(`database is locked: another tab has held it for ${busyTimeoutMs} ms`, {
        cause: error,
      });
    } finally {
      clearInterval(reminder);
    }
  }

  noteUse(): void {
    this.#usedAt = performance.now();
    this.#schedule();
  }

  async end(): Promise<void> {
    const release = this.#release;
    this.#release = this.#wantedAt = undefined;
    clearTimeout(this.#timer);
    await release?.();
  }

  #dueAt(): number {
    return this.#wantedAt === undefined
      ? this.#usedAt + IDLE_MS
      : Math.min(this.#usedAt + PAUSE_MS, this.#wantedAt + SLICE_MS);
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    const check = (): void => (this.isDue ? this.#onDue() : this.#schedule());
    this.#timer = setTimeout(check, this.#dueAt() - performance.now());
  }
}
