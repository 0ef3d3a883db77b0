import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import { idOf, type Key, type NamedCells } from '../../rows/cells.js';
import { keepDisplaced } from '../../rows/displaced.js';
import { rowsOf, type RowSets } from '../../rows/orphans.js';
import { adoptChildren, putRows } from '../../rows/put-rows.js';
import {
  hasParents,
  removeRow,
  restoreRows,
  unlessRefused,
  type Removed,
} from '../../rows/remove-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { mention } from '../mentions.js';
import { headOf, recordsMentioning, type OutboxRecord, type RowChange } from '../records.js';
import {
  applied,
  deletePending,
  pendingIn,
  pendingMentioning,
  removedId,
  savePending,
  withChange,
  withoutLocal,
  type PendingChange,
  type PendingRow,
} from './pending-store.js';

/** Keeps optimistic changes on top of what the server says, and takes them off again. */
export class PendingRows {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** The server's rows with pending changes on top, and without those that are to be deleted. */
  async cover(
    tx: Session,
    rows: RowSets,
    isNewer: (table: TableAccess, id: string) => boolean,
  ): Promise<RowSets> {
    const covered = new Map(rows);
    for (const [table, given] of rows) {
      const pending = await pendingIn(table).getMany(tx, [...given.keys()]);
      if (pending.size > 0) covered.set(table, new Map(given));
      for (const [id, row] of pending) {
        const fromServer = table.toNamed(given.get(id) ?? []);
        const base = isNewer(table, id) && row.base ? row.base : { ...row.base, ...fromServer };
        await this.#save(tx, table, { ...row, base });
        const shown = applied(base, row.changes);
        if (shown === null) rowsOf(covered, table).delete(id);
        else rowsOf(covered, table).set(id, table.toCells(withoutLocal(table, shown)));
      }
    }
    return covered;
  }

  /** The server has deleted the row. */
  async forget(tx: Session, table: TableAccess, key: Key): Promise<void> {
    const id = idOf(key);
    const row = await pendingIn(table).get(tx, id);
    if (row) await this.#save(tx, table, { key, base: null, changes: row.changes });
    await this.#changeWhereRemoved(tx, table, id, null);
  }

  /** Shows a change. Throws if the table does not take it. */
  async add(
    tx: Session,
    entry: string,
    { table: name, key, values, creates = false }: RowChange,
  ): Promise<void> {
    const table = this.#store.tables.get(name);
    if (table === undefined || key === undefined) return;
    const id = idOf(key);
    const row = await pendingIn(table).get(tx, id);
    const stored = (await table.byKey(tx, [key])).get(id);
    const held = (await table.held.get(tx, id))?.values;
    const current = stored
      ? { ...table.toNamed(stored), ...held }
      : (held ?? (await this.#changeWhereRemoved(tx, table, id, {})) ?? row?.removed?.[0]?.values);
    const matters = (column: string): boolean =>
      (!!held && !stored) || table.spec.key.includes(column) || Object.hasOwn(values ?? {}, column);
    const before =
      current && Object.fromEntries(Object.entries(current).filter(([column]) => matters(column)));
    const base = row ? row.base && { ...before, ...row.base } : (before ?? null);
    const changes = withChange(row?.changes ?? [], { entry, values, creates });
    await this.show(tx, table, { ...row, key, base, changes }, values ?? {});
  }

  /**
   * Ends a write's changes to one row: for good if the server accepted them. Gives the rows that
   * are now gone, because of an accepted deletion or a create that was taken back.
   */
  async end(
    tx: Session,
    record: OutboxRecord,
    { table: name, key }: RowChange,
    isAccepted: boolean,
  ): Promise<readonly Removed[]> {
    const table = this.#store.tables.get(name);
    const row = table && key !== undefined && (await pendingIn(table).get(tx, idOf(key)));
    if (!table || !row) return [];
    const own = changesTo(record, table, key);
    const base = isAccepted ? applied(row.base, own) : row.base;
    const isOwn = ({ entry }: PendingChange): boolean => entry === record.id;
    const changes = row.changes.some((change) => isOwn(change) && change.hides)
      ? await this.#changesOfOthers(tx, record, table, key)
      : row.changes.filter((change) => !isOwn(change));
    const endsRow = isAccepted
      ? own.some(({ values }) => values === null)
      : own.some(({ creates }) => creates);
    // What an earlier deletion took stays with that deletion when the row's second create fails.
    const keepsRemoved = !endsRow || (!isAccepted && base !== null);
    const removed = keepsRemoved ? row.removed : undefined;
    const taken = await this.show(tx, table, { key, base, changes, removed }, undefined, endsRow);
    return endsRow ? [...((keepsRemoved ? [] : row.removed) ?? []), ...taken] : [];
  }

  /**
   * Makes the table show the row, and gives the rows that this deleted. `fresh` are the values of a
   * change that is being added. Without them, a constraint only marks the row as blocked.
   */
  async show(
    tx: Session,
    table: TableAccess,
    row: PendingRow,
    fresh?: NamedCells,
    isForGood = false,
  ): Promise<readonly Removed[]> {
    const id = idOf(row.key);
    const shown = applied(row.base, row.changes);
    const elsewhere = await this.#changeWhereRemoved(
      tx,
      table,
      id,
      shown && withoutLocal(table, shown),
    );
    let removed = row.removed ?? [];
    let taken: readonly Removed[] = [];
    let isBlocked = false;
    if (shown === null) {
      taken = elsewhere
        ? [{ table: table.name, values: elsewhere }]
        : await removeRow(tx, table, row.key);
      if (!isForGood) removed = [...removed, ...taken];
    } else {
      if (removed.length > 0 && row.changes.every(({ values }) => values !== null)) {
        removed = await this.#restore(tx, table, id, removed, shown);
        isBlocked = removed.length > 0;
      }
      const put = (session: Session): Promise<void> => this.#put(session, table, row, shown, fresh);
      if (!elsewhere && fresh) await put(tx);
      else if (!elsewhere && !(await unlessRefused(tx, put))) isBlocked = true;
    }
    await this.#save(tx, table, {
      ...row,
      removed: removed.length > 0 ? removed : undefined,
      isBlocked: isBlocked || undefined,
    });
    return taken;
  }

  /** Tries again to show the rows that a constraint has kept from being rolled back. */
  async retryBlocked(tx: Session): Promise<void> {
    const { tables } = this.#store;
    for (const [table, { key }] of await pendingMentioning(tx, tables, [mention.blocked])) {
      const row = await pendingIn(table).get(tx, idOf(key));
      if (row === undefined) continue;
      await this.show(tx, table, row);
      const left = await pendingIn(table).get(tx, idOf(key));
      if (left?.isBlocked && !(await headOf(tx))) await this.#giveWay(tx, table, left);
    }
  }

  /**
   * With nothing pending, the row that is in the way is the server's, so this one is out of date.
   * It leaves the table, and what is local to it is kept for when it comes again.
   */
  async #giveWay(tx: Session, table: TableAccess, row: PendingRow): Promise<void> {
    const { tables } = this.#store;
    const { key, base, removed = [] } = row;
    const canShow = await unlessRefused(tx, (attempt) =>
      this.#put(attempt, table, row, base ?? {}, undefined),
    );
    const isStored = (await table.byKey(tx, [key])).size > 0;
    // Only children are left. One whose other parent has been deleted goes with that parent.
    if (canShow && isStored && (await anyHasParents(tx, tables, removed))) return;
    if (!canShow || !isStored)
      await keepDisplaced(tx, tables, [...(await removeRow(tx, table, key)), ...removed]);
    await deletePending(tx, table, idOf(key));
  }

  #save(tx: Session, table: TableAccess, row: PendingRow): Promise<void> {
    return row.changes.length > 0 || row.isBlocked
      ? savePending(tx, this.#store.tables, table, row)
      : deletePending(tx, table, idOf(row.key));
  }

  async #changesOfOthers(
    tx: Session,
    { id }: OutboxRecord,
    table: TableAccess,
    key: Key,
  ): Promise<PendingChange[]> {
    return (await recordsMentioning(tx, [mention.row(table.name, key)]))
      .filter((other) => other.id !== id && !other.isRefused)
      .flatMap((other) =>
        changesTo(other, table, key).map(({ values, creates = false }) => ({
          entry: other.id,
          values,
          creates,
        })),
      )
      .reduce(withChange, []);
  }

  /** Gives the rows that could not be put back. */
  async #restore(
    tx: Session,
    table: TableAccess,
    id: string,
    removed: readonly Removed[],
    shown: NamedCells,
  ): Promise<Removed[]> {
    const { order, tables } = this.#store;
    const current = removed.map((row) =>
      row.table === table.name && removedId(tables, row) === id
        ? { ...row, values: { ...row.values, ...withoutLocal(table, shown) } }
        : row,
    );
    const left = await restoreRows(tx, tables, current);
    await adoptChildren(
      tx,
      order,
      order.filter(({ name }) => removed.some((row) => row.table === name)),
    );
    return left;
  }

  async #put(
    tx: Session,
    table: TableAccess,
    { key, changes }: PendingRow,
    shown: NamedCells,
    fresh: NamedCells | undefined,
  ): Promise<void> {
    const id = idOf(key);
    // Local columns are written once. After that they are the user's, whatever becomes of the write.
    let cells = table.toCells({ ...withoutLocal(table, shown), ...fresh });
    if ((await table.byKey(tx, [key])).size === 0) {
      cells = table.toCells(shown);
      const isWhole =
        changes.some(({ creates }) => creates) || table.fed.every((at) => cells[at] !== undefined);
      // The user's own SQL has deleted it, and a few changed columns do not make it anew.
      if (!isWhole && !(await table.held.get(tx, id))) return;
      // A held row has no column that its record lacks, so the record replaces it.
      await table.held.delete(tx, [id]);
    }
    await putRows(tx, this.#store.order, new Map([[table, new Map([[id, cells]])]]), {
      isLocal: true,
    });
  }

  /** Changes or drops a row that another row's pending deletion took. Gives it, if there is one. */
  async #changeWhereRemoved(
    tx: Session,
    table: TableAccess,
    id: string,
    values: NamedCells | null,
  ): Promise<NamedCells | undefined> {
    const { tables } = this.#store;
    let found: NamedCells | undefined;
    for (const [owner, row] of await pendingMentioning(tx, tables, [
      mention.removed(table.name, id),
    ])) {
      if (owner === table && idOf(row.key) === id) continue;
      const removed = row.removed?.flatMap((other) => {
        if (other.table !== table.name || removedId(tables, other) !== id) return other;
        found = other.values;
        return values ? { ...other, values: { ...other.values, ...values } } : [];
      });
      await this.#save(tx, owner, { ...row, removed });
    }
    return found;
  }
}

function changesTo({ changes }: OutboxRecord, table: TableAccess, key: Key): RowChange[] {
  return changes.filter(
    (change) =>
      change.table === table.name && change.key !== undefined && idOf(change.key) === idOf(key),
  );
}

async function anyHasParents(
  tx: Session,
  tables: ReadonlyMap<string, TableAccess>,
  rows: readonly Removed[],
): Promise<boolean> {
  for (const { table: name, values } of rows) {
    const table = tables.get(name);
    if (table && (await hasParents(tx, table, table.toCells(values)))) return true;
  }
  return false;
}
