import type { Session } from '../../../database/session.js';
import type { Key, NamedCells } from '../../rows/cells.js';
import type { RowSets } from '../../rows/orphans.js';
import type { TableAccess } from '../../rows/table.js';
import { isMentioned, mention } from '../mentions.js';
import { recordsMentioning, saveRecord, type RowChange } from '../records.js';
import type { PendingRows } from './pending-rows.js';

/** Applies the pending changes that name one of these rows by an address, now that its key is known. */
export async function claimLateRows(
  tx: Session,
  pending: PendingRows,
  rows: RowSets,
): Promise<void> {
  for (const [table, incoming] of rows) {
    const { addresses = [] } = table.spec;
    if (addresses.length === 0 || !(await isMentioned(tx, mention.anyAddress(table.name))))
      continue;
    const keys = new Map<string, Key>();
    for (const row of incoming.values()) {
      const values = table.toNamed(row);
      for (const columns of addresses) {
        const address = Object.fromEntries(columns.map((column) => [column, values[column]]));
        keys.set(mention.address(table.name, address), table.keyOf(row));
      }
    }
    for (const record of await recordsMentioning(tx, [...keys.keys()])) {
      const changes = [];
      for (const change of record.changes) {
        const key =
          change.key === undefined
            ? keys.get(mention.address(change.table, change.address ?? {}))
            : undefined;
        changes.push(key === undefined ? change : located(table, change, key));
        if (key !== undefined) await pending.add(tx, record.id, located(table, change, key));
      }
      await saveRecord(tx, { ...record, changes });
    }
  }
}

/** The change, for the row with this key. */
export function located(table: TableAccess, change: RowChange, key: Key): RowChange {
  return {
    ...change,
    key,
    values: change.values && { ...change.values, ...keyValues(table, key) },
  };
}

export function keyValues(table: TableAccess, key: Key): NamedCells {
  const parts = table.key.length === 1 ? [key] : (key as unknown[]);
  return Object.fromEntries(table.spec.key.map((column, index) => [column, parts[index]]));
}
