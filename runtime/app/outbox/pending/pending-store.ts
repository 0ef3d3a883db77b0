import type { Session } from '../../../database/session.js';
import { idOf, type Key, type NamedCells } from '../../rows/cells.js';
import type { Removed } from '../../rows/remove-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { KeyValueScope } from '../../storage/values.js';
import { mention, ownersOf, setMentions } from '../mentions.js';
import type { RowChange } from '../records.js';
import { candidatesIn } from '../temporary-keys.js';

type Tables = ReadonlyMap<string, TableAccess>;

export interface PendingChange extends Pick<RowChange, 'values' | 'creates'> {
  readonly entry: string;
  /** Earlier edits were left out of the list, because this one sets every column that they do. */
  readonly hides?: boolean;
}

/** A row with pending changes. Its table shows `base` with each of them applied in turn. */
export interface PendingRow {
  readonly key: Key;
  /** The columns that matter, as they are without the changes; null when the row is not there. */
  readonly base: NamedCells | null;
  readonly changes: readonly PendingChange[];
  /** What a pending deletion took, or what a refused one could not put back yet. */
  readonly removed?: readonly Removed[] | undefined;
  /** A constraint keeps the table from showing it. The record stays until that has changed. */
  readonly isBlocked?: boolean | undefined;
}

export function pendingIn({ name }: { readonly name: string }): KeyValueScope<PendingRow> {
  return new KeyValueScope(`pending:${name}`);
}

export function applied(
  base: NamedCells | null,
  changes: readonly Pick<RowChange, 'values' | 'creates'>[],
): NamedCells | null {
  return changes.reduce(
    (row, { values, creates }) => (values && (row || creates) ? { ...row, ...values } : null),
    base,
  );
}

/** Leaves out the edits that the new change covers, so that a row edited often costs no more. */
export function withChange(
  changes: readonly PendingChange[],
  change: PendingChange,
): PendingChange[] {
  const isEdit = ({ values, creates }: PendingChange): boolean => values !== null && !creates;
  if (!isEdit(change)) return [...changes, change];
  const sinceLastOther = changes.map(isEdit).lastIndexOf(false) + 1;
  const kept = changes.filter(
    ({ values }, index) =>
      index < sinceLastOther ||
      Object.keys(values ?? {}).some((column) => !Object.hasOwn(change.values ?? {}, column)),
  );
  return [...kept, kept.length < changes.length ? { ...change, hides: true } : change];
}

/** The id of a row that a deletion took, if it is a model's. */
export function removedId(
  tables: Tables,
  { table: name, values, unlinked }: Removed,
): string | undefined {
  const table = tables.get(name);
  return table?.isModel && !unlinked ? idOf(table.keyOf(table.toCells(values))) : undefined;
}

export async function savePending(
  tx: Session,
  tables: Tables,
  table: TableAccess,
  row: PendingRow,
): Promise<void> {
  const id = idOf(row.key);
  const removed = (row.removed ?? []).flatMap((other) => {
    const otherId = removedId(tables, other);
    return otherId === undefined ? [] : mention.removed(other.table, otherId);
  });
  await pendingIn(table).set(tx, [[id, row]]);
  await setMentions(tx, JSON.stringify([table.name, id]), [
    ...candidatesIn(row).map(mention.temporary),
    ...removed,
    ...(row.isBlocked ? [mention.blocked] : []),
  ]);
}

export async function deletePending(tx: Session, table: TableAccess, id: string): Promise<void> {
  await pendingIn(table).delete(tx, [id]);
  await setMentions(tx, JSON.stringify([table.name, id]), []);
}

export async function pendingMentioning(
  tx: Session,
  tables: Tables,
  mentions: readonly string[],
): Promise<[TableAccess, PendingRow][]> {
  const found: [TableAccess, PendingRow][] = [];
  // The other owners are outbox records, which go by their ids.
  for (const owner of (await ownersOf(tx, mentions)).filter((text) => text.startsWith('['))) {
    const [name, id] = JSON.parse(owner) as [string, string];
    const table = tables.get(name);
    const row = table && (await pendingIn(table).get(tx, id));
    if (table && row) found.push([table, row]);
  }
  return found;
}

/** The values without the columns that only the app writes. */
export function withoutLocal(table: TableAccess, values: NamedCells): NamedCells {
  return table.toNamed(
    table.toCells(values).map((cell, at) => (table.local.includes(at) ? undefined : cell)),
  );
}
