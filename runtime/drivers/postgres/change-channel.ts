import type { ChangeListener } from '../../database/driver.js';
import type { Backend } from './backend.js';
import { randomName } from './random-name.js';

/** Instances of different releases share this channel, so its name and payload must not change. */
const CHANNEL = 'tenon_changes';
const NOTIFY = { sql: `SELECT pg_catalog.pg_notify('${CHANNEL}', $1) IS NULL` };
/** PostgreSQL refuses a payload of 8,000 bytes, and a character takes at most three. */
const LONGEST_PAYLOAD = 2600;
const LONGEST_PAUSE_MS = 5000;

interface Notice {
  readonly from?: unknown;
  readonly tables?: unknown;
}

/** Tells other instances which tables were written, and hears the same from them. */
export class ChangeChannel {
  readonly #backend: Backend;
  readonly #id = randomName();
  readonly #stops = new Set<() => Promise<void>>();
  #unsent: Set<string> | 'all' | undefined;
  #sending: Promise<void> | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;
  #isClosed = false;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** Commits made while a notification is being sent are combined into the next one. */
  publish(tables?: Iterable<string>): void {
    this.#remember(tables ?? 'all');
    if (this.#retry === undefined && !this.#isClosed) this.#sending ??= this.#send();
  }

  subscribe(listener: ChangeListener): () => void {
    const stop = this.#backend.listen(CHANNEL, {
      ready: () => listener(),
      message: (payload) => {
        const { from, tables } = parseNotice(payload);
        if (from !== this.#id) listener(Array.isArray(tables) ? tables.map(String) : undefined);
      },
    });
    let stopping: Promise<void> | undefined;
    const stopOnce = (): Promise<void> =>
      (stopping ??= stop().finally(() => this.#stops.delete(stopOnce)));
    this.#stops.add(stopOnce);
    return () => void stopOnce();
  }

  /** Sends what is still unsent, so that a short-lived script's writes are seen too. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    await this.#sending;
    await this.#send();
    await Promise.all([...this.#stops].map((stop) => stop()));
  }

  #remember(tables: Iterable<string> | 'all'): void {
    if (tables === 'all' || this.#unsent === 'all') this.#unsent = 'all';
    else this.#unsent = new Set([...(this.#unsent ?? []), ...tables]);
  }

  async #send(): Promise<void> {
    this.#retry = undefined;
    for (let tables = this.#unsent; tables; tables = this.#unsent) {
      this.#unsent = undefined;
      try {
        await this.#backend.query(NOTIFY, [this.#payload(tables)]);
        this.#failures = 0;
      } catch {
        this.#remember(tables);
        if (!this.#isClosed && !this.#backend.isBorrowed) this.#retryLater();
        break;
      }
    }
    this.#sending = undefined;
  }

  #retryLater(): void {
    const pause = Math.min(50 * 2 ** this.#failures++, LONGEST_PAUSE_MS);
    this.#retry = setTimeout(() => (this.#sending = this.#send()), pause);
    // The retry must not keep the process alive: on a pool that was ended, it never succeeds.
    (this.#retry as { unref?(): void }).unref?.();
  }

  #payload(tables: Set<string> | 'all'): string {
    const text = JSON.stringify({
      from: this.#id,
      ...(tables !== 'all' && { tables: [...tables] }),
    });
    return text.length > LONGEST_PAYLOAD ? this.#payload('all') : text;
  }
}

/** Anyone may notify the channel. An unreadable payload means that any table may have changed. */
function parseNotice(payload: string): Notice {
  try {
    return Object(JSON.parse(payload)) as Notice;
  } catch {
    return {};
  }
}
