import type { Age } from '../../values/age.js';
import { sameValue } from '../../values/same-value.js';

/** A write that is in the outbox for good. */
export interface Queued<Data, Key = undefined> {
  /** Its entry's id, for `retry` and `discard`. */
  readonly id: string;
  /** For a create, the new row's temporary key. It stays usable in arguments after it is replaced. */
  readonly key: Key;
  /** The server's answer. Rejects when the write is refused or discarded. Ignoring it is safe. */
  readonly settled: Promise<Data>;
}

/** A queued write that creates a row. */
export interface QueuedCreate<Data, Key, Row> extends Queued<Data, Key> {
  /** The new row. What the server will assign has temporary values, which work in any later call. */
  readonly row: Row;
}

/** How the outbox of an app behaves. */
export interface OutboxOptions {
  /** How long the server may keep failing on one write before it is refused. @defaultValue `'1d'` */
  readonly giveUpAfter?: Age | undefined;
}

/** One write that the server has not accepted. Its `name` tells the type of its `arguments`. */
export type OutboxEntry<Writes = Record<string, unknown>> = {
  readonly id: string;
  /** A `refused` write has been rolled back, and waits for `retry` or `discard`. */
  readonly status: 'pending' | 'refused';
  readonly createdAt: Date;
  /** Who was signed in when it was queued, if that is known. It is sent with no one else's token. */
  readonly account?: string | undefined;
  /** How many attempts have failed. */
  readonly attempts: number;
  /** Why the last one did. */
  readonly error: Error | undefined;
  /** The rows that it changes, each with its key's properties. */
  readonly rows: readonly {
    readonly model: string;
    readonly key: Readonly<Record<string, unknown>>;
    /** The row that a pending deletion has taken from its table, so that a screen can name it. */
    readonly deleted?: Readonly<Record<string, unknown>>;
  }[];
} & {
  [Name in keyof Writes]: { readonly name: Name; readonly arguments: Writes[Name] };
}[keyof Writes];

/** The queue of offline writes. It sends them by itself, in order, at least once. */
export interface Outbox<Writes = Record<string, unknown>> {
  /** Every pending and refused write, oldest first. */
  entries(): Promise<OutboxEntry<Writes>[]>;
  /** Tells the entries now and whenever they change. Returns the function that stops it. */
  watch(
    listener: (entries: OutboxEntry<Writes>[]) => void,
    onError?: (error: Error) => void,
  ): () => void;
  /** Tries now. Resolves when the queue is empty or cannot move. */
  flush(): Promise<void>;
  /** Queues a refused write again, at the end, and applies its change again. `arguments` correct it. */
  retry(
    id: string,
    options?: { readonly arguments?: Writes[keyof Writes] | undefined },
  ): Promise<Queued<unknown, unknown>>;
  /** Drops a write and rolls it back. The server may already have a pending one. */
  discard(id: string): Promise<void>;
}

/** The entries that change a row, for marking it as pending or refused. */
export function writesTo<Entry extends Pick<OutboxEntry, 'rows'>>(
  entries: readonly Entry[],
  model: string,
  row: object,
): Entry[] {
  const isRow = ({ model: name, key }: OutboxEntry['rows'][number]): boolean =>
    name === model &&
    Object.entries(key).every(([property, value]) => sameValue(value, Reflect.get(row, property)));
  return entries.filter(({ rows }) => rows.some(isRow));
}
