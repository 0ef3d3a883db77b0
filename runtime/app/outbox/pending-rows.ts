import type { Session } from '../../database/session.js';
import type { Overlay } from '../cache/overlay.js';
import type { Store } from '../cache/store.js';
import { idOf, type Cells, type Key, type NamedCells } from '../rows/cells.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import { adoptChildren, putRows } from '../rows/put-rows.js';
import { removeRow, restoreRows, type Removed } from '../rows/remove-rows.js';
import type { TableAccess } from '../rows/table.js';
import { KeyValueScope } from '../storage/values.js';
import type { RowChange } from './records.js';
import { aliases, dropOldAliases, resolveKeys } from './temporary-keys.js';

/** A row with pending changes. Its table shows `base` with each of them applied in turn. */
export interface PendingRow {
  readonly key: Key;
  /** The columns that matter, as they are without the changes; null when the row is not there. */
  readonly base: NamedCells | null;
  readonly changes: readonly (Pick<RowChange, 'values' | 'creates'> & { readonly entry: string })[];
  /** What a pending deletion took. */
  readonly removed?: readonly Removed[] | undefined;
}

export function pendingIn(table: TableAccess): KeyValueScope<PendingRow> {
  return new KeyValueScope(`pending:${table.name}`);
}

function applied(base: NamedCells | null, changes: PendingRow['changes']): NamedCells | null {
  return changes.reduce(
    (row, { values, creates }) => (values && (row || creates) ? { ...row, ...values } : null),
    base,
  );
}

/** Keeps optimistic changes on top of what the server says, and takes them off again. */
export class PendingRows implements Overlay {
  readonly topic = aliases.topic;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async resolve(session: Session, args: unknown): Promise<{ args: unknown; isWaiting: boolean }> {
    const { value, waiting } = await resolveKeys(session, args);
    return { args: value, isWaiting: waiting.length > 0 };
  }

  async needed(tx: Session): ReturnType<Overlay['needed']> {
    const { order, tables } = this.#store;
    const ids: string[] = [];
    const mayReturn: [string, Cells][] = [];
    for (const table of order.filter(({ isModel }) => isModel)) {
      for (const [id, { removed = [] }] of await pendingIn(table).all(tx)) {
        ids.push(`${table.name} ${id}`);
        for (const { table: name, values } of removed)
          mayReturn.push([name, tables.get(name)?.toCells(values) ?? []]);
      }
    }
    return { ids, mayReturn };
  }

  readonly dropOldAliases = dropOldAliases;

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
        await pendingIn(table).set(tx, [[id, { ...row, base }]]);
        const shown = applied(base, row.changes);
        if (shown === null) rowsOf(covered, table).delete(id);
        else rowsOf(covered, table).set(id, table.toCells(shown));
      }
    }
    return covered;
  }

  async isPending(tx: Session, table: TableAccess, id: string): Promise<boolean> {
    return (await pendingIn(table).get(tx, id)) !== undefined;
  }

  async forget(tx: Session, table: TableAccess, key: Key): Promise<void> {
    const id = idOf(key);
    const row = await pendingIn(table).get(tx, id);
    if (row) await pendingIn(table).set(tx, [[id, { ...row, base: null, removed: undefined }]]);
    await this.#changeWhereRemoved(tx, table, id, null);
  }

  async add(
    tx: Session,
    entry: string,
    { table: name, key, values, creates = false }: RowChange,
  ): Promise<void> {
    const table = this.#store.table(name);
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
    await this.show(tx, table, {
      ...row,
      key,
      base,
      changes: [...(row?.changes ?? []), { entry, values, creates }],
    });
  }

  /** Ends an entry's change: for good if the server accepted it. Gives the rows that are now gone. */
  async end(
    tx: Session,
    entry: string,
    { table: name, key }: RowChange,
    isAccepted: boolean,
  ): Promise<readonly Removed[]> {
    const table = this.#store.tables.get(name);
    const row = table && (await pendingIn(table).get(tx, idOf(key)));
    if (table === undefined || row === undefined) return [];
    const own = row.changes.filter((change) => change.entry === entry);
    const base = isAccepted ? applied(row.base, own) : row.base;
    const changes = row.changes.filter((change) => change.entry !== entry);
    const isDeleted = isAccepted && base === null;
    const gone = await this.show(tx, table, {
      ...row,
      base,
      changes,
      ...(isDeleted && { removed: undefined }),
    });
    return isDeleted ? [...(row.removed ?? []), ...gone] : gone;
  }

  /** Makes the table show the row, and keeps its record for as long as it has changes. */
  async show(tx: Session, table: TableAccess, row: PendingRow): Promise<readonly Removed[]> {
    const { order, tables } = this.#store;
    const id = idOf(row.key);
    const shown = applied(row.base, row.changes);
    const removed =
      shown === null ? [...(row.removed ?? []), ...(await removeRow(tx, table, row.key))] : [];
    if (row.changes.length === 0) await pendingIn(table).delete(tx, [id]);
    else
      await pendingIn(table).set(tx, [
        [id, { ...row, removed: removed.length > 0 ? removed : undefined }],
      ]);
    if (shown !== null && row.removed) {
      // A row whose other parent is being deleted too comes back with that one, if it does.
      const left = await restoreRows(tx, tables, row.removed);
      if (left.length > 0) await this.#eachRemoval(tx, (others) => [...others, ...left]);
      await adoptChildren(
        tx,
        order,
        order.filter(({ name }) => row.removed?.some((other) => other.table === name)),
      );
    }
    if ((await this.#changeWhereRemoved(tx, table, id, shown)) === undefined && shown !== null) {
      await this.#put(tx, table, row, table.toCells(shown));
    }
    return row.changes.length === 0 ? removed : [];
  }

  async #put(
    tx: Session,
    table: TableAccess,
    { key, changes }: PendingRow,
    cells: Cells,
  ): Promise<void> {
    const id = idOf(key);
    if ((await table.byKey(tx, [key])).size === 0) {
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
    let found: NamedCells | undefined;
    await this.#eachRemoval(tx, (removed, owner, ownerId) => {
      const isRow = (row: Removed): boolean =>
        row.table === table.name &&
        !row.unlinked &&
        idOf(table.keyOf(table.toCells(row.values))) === id;
      const own = owner === table && ownerId === id ? undefined : removed.find(isRow);
      if (own === undefined) return removed;
      found = own.values;
      return removed.flatMap((row) =>
        row !== own ? row : values ? { ...row, values: { ...row.values, ...values } } : [],
      );
    });
    return found;
  }

  async #eachRemoval(
    tx: Session,
    change: (removed: readonly Removed[], owner: TableAccess, id: string) => readonly Removed[],
  ): Promise<void> {
    for (const owner of this.#store.order.filter(({ isModel }) => isModel)) {
      for (const [id, row] of await pendingIn(owner).all(tx, '"removed":')) {
        const removed = row.removed && change(row.removed, owner, id);
        if (removed !== row.removed) await pendingIn(owner).set(tx, [[id, { ...row, removed }]]);
      }
    }
  }
}
