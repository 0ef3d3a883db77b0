import type { Session } from '../../database/session.js';
import { hash } from '../storage/hash.js';
import { batches, repeated, run } from '../storage/sql.js';
import { KeyValueScope } from '../storage/values.js';
import type { Cells } from './cells.js';

/** A row as it was after Tenon last wrote it. */
export interface RowHash {
  /** In seconds. */
  readonly at: number;
  /** A hash of the columns that the API feeds. */
  readonly fed: number;
  /** A hash of the local ones; `WRITTEN` once anything but a response has written the row. */
  readonly local: number;
}

/** One or more writes of a row: its hashes after them, and before. Those are 0 for a new row. */
interface History extends RowHash {
  readonly oldFed: number;
  readonly oldLocal: number;
}

/**
 * The hashes of the rows of one write, as parallel lists. The `old` ones are 0 for a new row. A list
 * may end early, and is then 0 for the other rows.
 */
interface Entry {
  readonly ids: string[];
  /** One time for all, or one for each. */
  readonly at: number[];
  readonly oldFed: number[];
  readonly fed: number[];
  /** Places in `hashes`, since most rows have the same local values. */
  readonly oldLocal: number[];
  readonly local: number[];
  readonly hashes: number[];
}

export const WRITTEN = -1;
/** What eviction knows of a row: that it must stay, nothing yet, or that its result was evicted. */
export const [SETTLED, LOOSE, RELEASED] = [0, 1, 2];
const SIZE = 'size';
const LEAST_FOLDED = 20_000;

/**
 * Tells which rows the user's own SQL has changed. Tenon puts no triggers on the user's tables, so it
 * keeps a hash of each row that it writes, and compares later. To keep storing quick, a write only
 * appends one record. The records move into `_tenon_rows` when a hash is first looked up.
 */
export class RowHashes {
  readonly #table: string;
  readonly #fed: readonly number[];
  readonly #local: readonly number[];
  /** The records that format 1 has left. They come before those in `_tenon_row_writes`. */
  readonly #oldRecords: KeyValueScope<Entry>;
  /** How many rows the records name, and how many of those are new or came out of the last merge. */
  readonly #size: KeyValueScope<readonly [lines: number, distinct: number]>;

  constructor(table: string, fed: readonly number[], local: readonly number[]) {
    this.#table = table;
    this.#fed = fed;
    this.#local = local;
    this.#oldRecords = new KeyValueScope(`ledger:${table}`);
    this.#size = new KeyValueScope(`ledger size:${table}`);
  }

  /** Records one write. A row that is not in `before` was inserted. */
  async note(
    tx: Session,
    before: ReadonlyMap<string, Cells>,
    after: ReadonlyMap<string, Cells>,
    isLocal: (id: string) => boolean,
  ): Promise<void> {
    const [fed, local] = [this.#fed, this.#local];
    const entry = new EntryBuilder([Math.floor(Date.now() / 1000)]);
    let inserted = 0;
    after.forEach((row, id) => {
      const old = before.get(id);
      if (!old) inserted++;
      entry.add(
        id,
        old ? hash(old, fed) : 0,
        old ? hash(old, local) : 0,
        hash(row, fed),
        isLocal(id) ? WRITTEN : hash(row, local),
      );
    });
    const [count, distinct] = (await this.#size.get(tx, SIZE)) ?? [0, 0];
    await this.#append(tx, entry.built);
    await this.#size.set(tx, [[SIZE, [count + after.size, distinct + inserted]]]);
    if (count > 4 * distinct + LEAST_FOLDED) await this.#compact(tx);
  }

  async #append(tx: Session, entry: Entry): Promise<void> {
    const sql =
      'INSERT INTO _tenon_row_writes SELECT ?, coalesce(max(seq), 0) + 1, ? FROM _tenon_row_writes WHERE source = ?';
    await run(tx, sql, [this.#table, JSON.stringify(entry), this.#table]);
  }

  async #clearRecords(tx: Session): Promise<void> {
    await this.#oldRecords.clear(tx);
    await run(tx, 'DELETE FROM _tenon_row_writes WHERE source = ?', [this.#table]);
  }

  /** The hashes of these rows. A row that has none was inserted by the user's own SQL. */
  async get(tx: Session, ids: readonly string[]): Promise<Map<string, RowHash>> {
    if (ids.length > 0) await this.flush(tx);
    return this.#select(tx, ids);
  }

  /** The flushed rows with this mark that were last written up to this time, in milliseconds. */
  marked(session: Session, mark: number, until: number): Promise<Map<string, RowHash>> {
    const second = Math.floor(Math.max(-1000, Math.min(until, Number.MAX_SAFE_INTEGER)) / 1000);
    return this.#where(session, 'loose = ? AND stored_at <= ?', [mark, second], new Map());
  }

  /** Moves the records into `_tenon_rows`, where eviction is to look at each of their rows. */
  async flush(tx: Session): Promise<void> {
    const histories = await this.#fold(tx);
    if (histories.size === 0) return;
    for (const batch of batches([...histories])) {
      const updated = batch.flatMap(([id, { oldFed }]) => (oldFed === 0 ? [] : id));
      const known = await this.#select(tx, updated);
      const values = batch.flatMap(([id, history]) => {
        const local = follows(history, known.get(id)) ? history.local : WRITTEN;
        return [this.#table, id, history.at, history.fed, local, LOOSE];
      });
      const sql = `INSERT INTO _tenon_rows VALUES ${repeated('(?, ?, ?, ?, ?, ?)', batch.length)} ON CONFLICT (source, id) DO UPDATE SET stored_at = excluded.stored_at, fed = excluded.fed, own = excluded.own, loose = excluded.loose`;
      await run(tx, sql, values);
    }
    await this.#clearRecords(tx);
    await this.#size.clear(tx);
  }

  async #select(session: Session, ids: readonly string[]): Promise<Map<string, RowHash>> {
    const found = new Map<string, RowHash>();
    for (const batch of batches(ids)) {
      await this.#where(session, `id IN (${repeated('?', batch.length)})`, batch, found);
    }
    return found;
  }

  async #where(
    session: Session,
    condition: string,
    values: readonly unknown[],
    into: Map<string, RowHash>,
  ): Promise<Map<string, RowHash>> {
    const sql = `SELECT id, stored_at, fed, own FROM _tenon_rows WHERE source = ? AND ${condition}`;
    for (const [id, at, fed, local] of await run(session, sql, [this.#table, ...values]))
      into.set(id as string, { at: Number(at), fed: Number(fed), local: Number(local) });
    return into;
  }

  async #fold(session: Session): Promise<Map<string, History>> {
    const histories = new Map<string, History>();
    const old = [...(await this.#oldRecords.all(session))].sort(
      ([left], [right]) => Number(left) - Number(right),
    );
    for (const [, entry] of old) fold(histories, entry);
    const sql = 'SELECT body FROM _tenon_row_writes WHERE source = ? ORDER BY seq';
    for (const [body] of await run(session, sql, [this.#table]))
      fold(histories, JSON.parse(body as string) as Entry);
    return histories;
  }

  /** Merges the records into one, so that rows which change often do not fill the database. */
  async #compact(tx: Session): Promise<void> {
    const histories = await this.#fold(tx);
    const entry = new EntryBuilder(Array.from(histories.values(), ({ at }) => at));
    histories.forEach(({ oldFed, oldLocal, fed, local }, id) =>
      entry.add(id, oldFed, oldLocal, fed, local),
    );
    await this.#clearRecords(tx);
    await this.#append(tx, entry.built);
    await this.#size.set(tx, [[SIZE, [histories.size, histories.size]]]);
  }

  /** Whether the columns that the API feeds are as Tenon last left them. */
  isAsLeft(row: Cells, rowHash: RowHash | undefined): boolean {
    return rowHash?.fed === hash(row, this.#fed);
  }

  /** Whether only responses have ever written the row. */
  isUntouched(row: Cells, rowHash: RowHash | undefined): boolean {
    return this.isAsLeft(row, rowHash) && rowHash?.local === hash(row, this.#local);
  }
}

export async function markRows(
  tx: Session,
  table: string,
  ids: readonly string[],
  mark: number,
): Promise<void> {
  for (const batch of batches(ids)) {
    const sql = `UPDATE _tenon_rows SET loose = ? WHERE source = ? AND id IN (${repeated('?', batch.length)})`;
    await run(tx, sql, [mark, table, ...batch]);
  }
}

export async function forgetRows(
  tx: Session,
  table: string,
  ids: readonly string[],
): Promise<void> {
  for (const batch of batches(ids)) {
    const sql = `DELETE FROM _tenon_rows WHERE source = ? AND id IN (${repeated('?', batch.length)})`;
    await run(tx, sql, [table, ...batch]);
  }
}

/** Whether the writes found the row as Tenon had left it. */
function follows({ oldFed, oldLocal }: History, before: RowHash | undefined): boolean {
  return oldFed === 0 || (before?.fed === oldFed && before.local === oldLocal);
}

function fold(histories: Map<string, History>, entry: Entry): void {
  const { ids, at, oldFed, fed, oldLocal, local, hashes } = entry;
  ids.forEach((id, index) => {
    const write = {
      at: at[at.length > 1 ? index : 0] ?? 0,
      oldFed: oldFed[index] ?? 0,
      oldLocal: hashes[oldLocal[index] ?? 0] ?? 0,
      fed: fed[index] ?? 0,
      local: hashes[local[index] ?? 0] ?? WRITTEN,
    };
    const before = histories.get(id);
    if (before && write.oldFed !== 0) {
      if (!follows(write, before)) write.local = WRITTEN;
      write.oldFed = before.oldFed;
      write.oldLocal = before.oldLocal;
    }
    histories.set(id, write);
  });
}

class EntryBuilder {
  readonly built: Entry;
  readonly #places = new Map<number, number>();

  constructor(at: number[]) {
    this.built = { ids: [], at, oldFed: [], fed: [], oldLocal: [], local: [], hashes: [] };
  }

  add(id: string, oldFed: number, oldLocal: number, fed: number, local: number): void {
    const { built } = this;
    const index = built.ids.push(id) - 1;
    built.fed.push(fed);
    setAt(built.local, index, this.#placeOf(local));
    if (oldFed === 0) return;
    setAt(built.oldFed, index, oldFed);
    setAt(built.oldLocal, index, this.#placeOf(oldLocal));
  }

  #placeOf(value: number): number {
    if (value === this.built.hashes[0]) return 0;
    let place = this.#places.get(value);
    if (place === undefined) this.#places.set(value, (place = this.built.hashes.push(value) - 1));
    return place;
  }
}

function setAt(list: number[], index: number, value: number): void {
  if (value === 0) return;
  while (list.length < index) list.push(0);
  list.push(value);
}
