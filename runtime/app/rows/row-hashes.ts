import type { Session } from '../../database/session.js';
import { hash } from '../storage/hash.js';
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

type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

/** The hashes of the rows of one write, as parallel lists. The `old` ones are 0 for a new row. */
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

const WRITTEN = -1;
const SIZE = 'size';
const LEAST_FOLDED = 20_000;

/**
 * Tells which rows the user's own SQL has changed. Tenon puts no triggers on the user's tables, so it
 * keeps a hash of each row that it writes, and compares later. To keep storing quick, a write only
 * appends one record; the records are merged when they are read.
 */
export class RowHashes {
  readonly #fed: readonly number[];
  readonly #local: readonly number[];
  readonly #records: KeyValueScope<Entry>;
  /** How many rows the records name, and how many the last folding left. */
  readonly #size: KeyValueScope<readonly [lines: number, folded: number]>;

  constructor(table: string, fed: readonly number[], local: readonly number[]) {
    this.#fed = fed;
    this.#local = local;
    this.#records = new KeyValueScope(`ledger:${table}`);
    this.#size = new KeyValueScope(`ledger size:${table}`);
  }

  /** Records one write. A row that is not in `before` was inserted. */
  async note(
    tx: Session,
    before: ReadonlyMap<string, Cells>,
    after: ReadonlyMap<string, Cells>,
    isLocal: boolean,
  ): Promise<void> {
    const [fed, local] = [this.#fed, this.#local];
    const entry = new EntryBuilder([Math.floor(Date.now() / 1000)]);
    after.forEach((row, id) => {
      const old = before.get(id);
      entry.add(
        id,
        old ? hash(old, fed) : 0,
        old ? hash(old, local) : 0,
        hash(row, fed),
        isLocal ? WRITTEN : hash(row, local),
      );
    });
    const [count, folded] = (await this.#size.get(tx, SIZE)) ?? [0, 0];
    await this.#records.set(tx, [[String(count), entry.built]]);
    await this.#size.set(tx, [[SIZE, [count + after.size, folded]]]);
    if (count > 4 * folded + LEAST_FOLDED) await this.replace(tx, await this.load(tx));
  }

  /** The hashes by row id. A row that has none was inserted by the user's own SQL. */
  async load(session: Session): Promise<Map<string, RowHash>> {
    const load = new Map<string, RowHash>();
    const records = [...(await this.#records.all(session))].sort(
      ([left], [right]) => Number(left) - Number(right),
    );
    for (const [, entry] of records) fold(load, entry);
    return load;
  }

  async replace(tx: Session, load: ReadonlyMap<string, RowHash>): Promise<void> {
    const entry = new EntryBuilder(Array.from(load.values(), ({ at }) => at));
    load.forEach(({ fed, local }, id) => entry.add(id, 0, 0, fed, local));
    await this.#records.clear(tx);
    await this.#records.set(tx, [['-1', entry.built]]);
    await this.#size.set(tx, [[SIZE, [load.size, load.size]]]);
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

function fold(load: Map<string, Writable<RowHash>>, entry: Entry): void {
  const { ids, at, oldFed, fed, oldLocal, local, hashes } = entry;
  ids.forEach((id, index) => {
    let rowHash = load.get(id);
    const isUnbroken =
      oldFed[index] === 0 ||
      (rowHash?.fed === oldFed[index] && rowHash?.local === hashes[oldLocal[index] ?? 0]);
    if (!rowHash) load.set(id, (rowHash = { at: 0, fed: 0, local: 0 }));
    rowHash.at = at[at.length > 1 ? index : 0] ?? 0;
    rowHash.fed = fed[index] ?? 0;
    rowHash.local = (isUnbroken ? hashes[local[index] ?? 0] : undefined) ?? WRITTEN;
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
    built.ids.push(id);
    built.oldFed.push(oldFed);
    built.fed.push(fed);
    built.oldLocal.push(this.#placeOf(oldLocal));
    built.local.push(this.#placeOf(local));
  }

  #placeOf(value: number): number {
    let place = this.#places.get(value);
    if (place === undefined) this.#places.set(value, (place = this.built.hashes.push(value) - 1));
    return place;
  }
}
