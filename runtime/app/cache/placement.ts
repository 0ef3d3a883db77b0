import { ConstraintError, DatabaseError } from '../../database/database-error.js';
import type { Session } from '../../database/session.js';
import { idOf, merged, type Cells } from '../rows/cells.js';
import { checkDeferred, findHolders, rehearse, tryRows } from '../rows/conflicts.js';
import { keepDisplaced, modelRows } from '../rows/displaced.js';
import type { SeenRows } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import type { PutOptions } from '../rows/put-batch.js';
import { putRows } from '../rows/put-rows.js';
import { takeOut } from '../rows/remove-rows.js';
import type { TableAccess } from '../rows/table.js';
import type { UnstoredRow } from './pack.js';
import type { Store } from './store.js';

type Seen = Map<TableAccess, SeenRows>;
type Options = PutOptions & Required<Pick<PutOptions, 'isNewer'>>;
type RowName = readonly [table: TableAccess, id: string];

/** Why a row cannot take its address from the row that has it. */
type Obstacle =
  /** The holder came later, so the row is the one that is out of date. */
  | 'newer'
  /** The holder has changes in the outbox. */
  | 'pending'
  /** The user's own SQL inserted the holder. */
  | 'own'
  /** The answer gives both the same value. */
  | 'twin';

/** Stores one answer's rows: all at once if it can, and otherwise so that a bad one costs only itself. */
export class Placement {
  readonly unstored: UnstoredRow[] = [];
  readonly #store: Store;
  readonly #tx: Session;
  readonly #rows: RowSets;
  readonly #options: Options;
  /** The rows that were tried alone. An `open` one is waiting for its address to be freed. */
  readonly #states = new Map<TableAccess, Map<string, 'open' | 'stored' | 'left out'>>();

  constructor(store: Store, tx: Session, rows: RowSets, options: Options) {
    this.#store = store;
    this.#tx = tx;
    this.#rows = rows;
    this.#options = options;
  }

  async run(): Promise<Seen> {
    if (![...this.#rows.values()].some(({ size }) => size > 0)) return new Map();
    const seen = await this.#attempt(this.#rows);
    if (!(seen instanceof DatabaseError)) return seen;
    const all = this.#store.order.flatMap((table) =>
      Array.from(this.#rows.get(table)?.keys() ?? [], (id): RowName => [table, id]),
    );
    await this.#bisect(all);
    // Rows that need each other may have been in different halves.
    const good = all.filter(([table, id]) => this.#states.get(table)?.get(id) !== 'left out');
    await this.#attempt(this.#subset(good));
    return new Map();
  }

  #attempt(rows: RowSets): Promise<Seen | DatabaseError> {
    return tryRows(this.#tx, (attempt) => this.#put(attempt, rows));
  }

  async #put(tx: Session, rows: RowSets): Promise<Seen> {
    const { overlay, order } = this.#store;
    const covered = overlay ? await overlay.cover(tx, rows, this.#options.isNewer) : rows;
    const seen = await putRows(tx, order, covered, this.#options);
    await checkDeferred(tx, rows.keys());
    return seen;
  }

  #subset(names: readonly RowName[]): RowSets {
    const rows: RowSets = new Map();
    for (const [table, id] of names) rowsOf(rows, table).set(id, this.#cells(table, id));
    return rows;
  }

  #cells(table: TableAccess, id: string): Cells {
    return this.#rows.get(table)?.get(id) ?? [];
  }

  /** Finds the rows at fault among some that were refused together. */
  async #bisect(names: readonly RowName[]): Promise<void> {
    const middle = Math.ceil(names.length / 2);
    for (const half of [names.slice(0, middle), names.slice(middle)]) {
      const left = half.filter(([table, id]) => !this.#states.get(table)?.has(id));
      if (left.length === 1) await this.#place(...(left[0] as RowName));
      else if (left.length > 1 && (await this.#attempt(this.#subset(left))) instanceof Error)
        await this.#bisect(left);
    }
  }

  async #place(table: TableAccess, id: string): Promise<void> {
    const states = rowsOf(this.#states, table).set(id, 'open');
    // A trigger may keep a row from being deleted, so each holder is tried once.
    const displaced = new Set<string | undefined>();
    for (;;) {
      const error = await this.#attemptAlone(this.#tx, table, id);
      if (!(error instanceof DatabaseError)) return void states.set(id, 'stored');
      const isTaken = error instanceof ConstraintError && error.kind === 'unique';
      const [holder] = isTaken
        ? await findHolders(this.#tx, table, this.#cells(table, id), error)
        : [];
      const holderId = holder && idOf(table.keyOf(holder));
      // The answer may give the holder another address, which frees this one.
      if (holderId !== undefined && this.#rows.get(table)?.has(holderId) && !states.has(holderId)) {
        await this.#place(table, holderId);
        continue;
      }
      const outcome =
        holder && !displaced.has(holderId) ? await this.#displace(table, id, holder) : error;
      displaced.add(holderId);
      if (outcome === undefined) continue;
      states.set(id, 'left out');
      const isHeld =
        holder &&
        (outcome === 'pending' || outcome === 'own') &&
        (await this.#hold(table, id, holder));
      if (outcome === 'newer' || (isHeld && outcome === 'pending')) return;
      const cause = outcome instanceof DatabaseError ? outcome : error;
      cause.message = `The row ${id} of "${table.name}" could not be stored: ${cause.message}`;
      return void this.unstored.push({ table, id, error: cause });
    }
  }

  /**
   * Rows that refer to an address forbid changing it, unless they cascade. The row then leaves with
   * them and is stored anew, which brings them back under the new address.
   */
  async #attemptAlone(tx: Session, table: TableAccess, id: string): Promise<Seen | DatabaseError> {
    const { overlay, tables } = this.#store;
    const error = await tryRows(tx, (attempt) => this.#put(attempt, this.#subset([[table, id]])));
    const isReferredTo = table.children.some(({ references }) => !table.isKey(references));
    if (!(error instanceof ConstraintError) || error.kind !== 'foreign-key' || !isReferredTo)
      return error;
    const given = this.#cells(table, id);
    const stored = (await table.byKey(tx, [table.keyOf(given)])).get(id);
    if (stored === undefined) return error;
    return tryRows(tx, async (attempt) => {
      const removed = await takeOut(attempt, table, table.keyOf(stored));
      for (const row of modelRows(tables, removed))
        if (await overlay?.isPending(attempt, row.table, row.id)) throw error;
      await keepDisplaced(attempt, tables, removed);
      const row = merged(fedCells(table, stored), given);
      return this.#put(attempt, new Map([[table, new Map([[id, row]])]]));
    });
  }

  /** Takes the holder out of its table, and keeps what is local to it. Otherwise says why not. */
  async #displace(
    table: TableAccess,
    id: string,
    holder: Cells,
  ): Promise<Obstacle | DatabaseError | undefined> {
    const { tables } = this.#store;
    const obstacle = await this.#obstacle(table, holder);
    if (obstacle) return obstacle;
    const holderId = idOf(table.keyOf(holder));
    const failure = await tryRows(this.#tx, async (attempt) => {
      await keepDisplaced(attempt, tables, await takeOut(attempt, table, table.keyOf(holder)));
      // A row that is refused for another reason too displaces nothing.
      const error = await this.#attemptAlone(attempt, table, id);
      if (error instanceof DatabaseError && error.kind !== 'unique') throw error;
    });
    if (failure) return failure;
    this.#options.onRearranged?.();
    if (this.#rows.get(table)?.has(holderId)) {
      // It is about to be inserted again, and the answer may have only some of its columns.
      const row = merged(fedCells(table, holder), this.#cells(table, holderId));
      this.#rows.get(table)?.set(holderId, row);
    }
    return undefined;
  }

  async #obstacle(table: TableAccess, holder: Cells): Promise<Obstacle | undefined> {
    const [tx, { overlay, tables }] = [this.#tx, this.#store];
    const id = idOf(table.keyOf(holder));
    const state = this.#states.get(table)?.get(id);
    // Two rows swap their values, and this one comes back as soon as the other has moved.
    if (state === 'open') return undefined;
    if (await overlay?.isPending(tx, table, id)) return 'pending';
    if (this.#options.isNewer(table, id)) return 'newer';
    if (state === 'stored') return 'twin';
    if (!(await table.hashes.get(tx, [id])).has(id)) return 'own';
    if (overlay === undefined) return undefined;
    const removed = await tryRows(tx, (attempt) =>
      rehearse(attempt, (probe) => takeOut(probe, table, table.keyOf(holder))),
    );
    for (const child of modelRows(tables, removed instanceof DatabaseError ? [] : removed)) {
      if (await overlay.isPending(tx, child.table, child.id)) return 'pending';
    }
    return undefined;
  }

  /** Holds a row until its address is free, so that results show it meanwhile. */
  async #hold(table: TableAccess, id: string, holder: Cells): Promise<boolean> {
    const tx = this.#tx;
    if (await this.#store.overlay?.isPending(tx, table, id)) return false;
    const given = this.#cells(table, id);
    const key = table.keyOf(given);
    const isStored = (await table.byKey(tx, [key])).size > 0;
    const whole = await tryRows(tx, (attempt) =>
      rehearse(attempt, async (probe) => {
        await takeOut(probe, table, table.keyOf(holder));
        await this.#put(probe, this.#subset([[table, id]]));
        const stored = (await table.byKey(probe, [key])).get(id);
        return stored ? table.toNamed(stored, true) : (await table.held.get(probe, id))?.defaults;
      }),
    );
    if (whole instanceof DatabaseError) return false;
    const record = { values: table.toNamed(given), defaults: isStored ? {} : whole };
    const { isLocal } = this.#options;
    await table.held.set(tx, [[id, { ...record, isLocal, isBlocked: true, at: Date.now() }]]);
    return true;
  }
}

function fedCells(table: TableAccess, row: Cells): Cells {
  return row.map((cell, at) => (table.fed.includes(at) ? cell : undefined));
}
