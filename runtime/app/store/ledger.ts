import type { Session } from '../../database/session.js';
import { hash } from './hash.js';
import type { Cells, Table } from './table.js';
import { Values } from './values.js';

/** How Tenon last left a row. */
export interface Trace {
  /** In seconds. */
  readonly at: number;
  /** A hash of the columns that the API feeds. */
  readonly fed: number;
  /** A hash of the local ones; `WRITTEN` once anything but a response has written the row. */
  readonly local: number;
}

/** One row's part in a write: id, time, hashes before, hashes after. */
type Line = [id: string, at: number, oldFed: number, oldLocal: number, fed: number, local: number];

const WRITTEN = -1;
const ABSENT = -1;
const SIZE = 'size';
const LEAST_FOLDED = 20_000;

/**
 * Tenon puts no triggers on the user's tables, so it knows a local write by a row that is no longer
 * as it was left. Storing only appends one record here; the records are folded when they are read.
 */
export class Ledger {
  readonly #table: Table;
  readonly #records: Values<readonly Line[]>;
  /** How many lines there are, and how many the last folding left. */
  readonly #size: Values<readonly [lines: number, folded: number]>;

  constructor(table: Table) {
    this.#table = table;
    this.#records = new Values(`ledger:${table.name}`);
    this.#size = new Values(`ledger size:${table.name}`);
  }

  /** Notes that rows went from how they are in `before`, if they are there, to `after`. */
  async note(
    tx: Session,
    before: ReadonlyMap<string, Cells>,
    after: ReadonlyMap<string, Cells>,
    isLocal: boolean,
  ): Promise<void> {
    const { fed, local } = this.#table;
    const now = Math.floor(Date.now() / 1000);
    const lines: Line[] = [];
    for (const [id, row] of after) {
      const old = before.get(id);
      lines.push([
        id,
        now,
        old ? hash(old, fed) : ABSENT,
        old ? hash(old, local) : ABSENT,
        hash(row, fed),
        isLocal ? WRITTEN : hash(row, local),
      ]);
    }
    const [count, folded] = (await this.#size.get(tx, SIZE)) ?? [0, 0];
    await this.#records.set(tx, [[String(count), lines]]);
    await this.#size.set(tx, [[SIZE, [count + lines.length, folded]]]);
    if (count > 4 * folded + LEAST_FOLDED) await this.replace(tx, await this.traces(tx));
  }

  /** By id. A row that has none was inserted by the user's own SQL. */
  async traces(session: Session): Promise<Map<string, Trace>> {
    const traces = new Map<string, Trace>();
    const records = [...(await this.#records.all(session))].sort(
      ([left], [right]) => Number(left) - Number(right),
    );
    for (const [, lines] of records) {
      for (const [id, at, oldFed, oldLocal, fed, local] of lines) {
        const last = traces.get(id);
        const isUnbroken = oldFed === ABSENT || (last?.fed === oldFed && last.local === oldLocal);
        traces.set(id, { at, fed, local: isUnbroken ? local : WRITTEN });
      }
    }
    return traces;
  }

  async replace(tx: Session, traces: ReadonlyMap<string, Trace>): Promise<void> {
    const lines = Array.from(traces, ([id, { at, fed, local }]): Line => [
      id,
      at,
      ABSENT,
      ABSENT,
      fed,
      local,
    ]);
    await this.#records.clear(tx);
    await this.#records.set(tx, [['-1', lines]]);
    await this.#size.set(tx, [[SIZE, [lines.length, lines.length]]]);
  }

  /** Whether the columns that the API feeds are as Tenon last left them. */
  isAsLeft(row: Cells, trace: Trace | undefined): boolean {
    return trace?.fed === hash(row, this.#table.fed);
  }

  /** Whether only responses have ever written the row. */
  isUntouched(row: Cells, trace: Trace | undefined): boolean {
    return this.isAsLeft(row, trace) && trace?.local === hash(row, this.#table.local);
  }
}
