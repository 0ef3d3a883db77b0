import type { Session } from '../../database/session.js';
import { idOf, type Cells } from '../rows/cells.js';
import type { TableAccess } from '../rows/table.js';
import type { Touched } from './journal.js';
import type { Incoming } from './pack.js';
import type { Store } from './store.js';

/** Removes the rows that joined an object of the answer to an item which its list no longer has. */
export async function removeUnlisted(
  store: Store,
  tx: Session,
  { rows, lists = [], unstored = [] }: Incoming,
  isNewer: (table: TableAccess, id: string) => boolean,
  touched: Touched,
): Promise<void> {
  const groups = new Map<string, { table: TableAccess; columns: string[]; owners: Cells[] }>();
  for (const { table, where, owner } of lists) {
    const isRefused = unstored.some((row) => row.table === owner[0] && row.id === owner[1]);
    if (isRefused || isNewer(...owner)) continue;
    const columns = Object.keys(table.toNamed(where));
    const name = JSON.stringify([table.name, columns]);
    const group = groups.get(name) ?? { table, columns, owners: [] };
    groups.set(name, group);
    group.owners.push(where);
  }
  for (const { table, columns, owners } of groups.values()) {
    const positions = table.positions(columns);
    const keys = owners.map((where) => table.keyOf(where, positions));
    const unlisted = new Map<string, Cells>();
    const consider = (row: Cells): void => {
      const id = idOf(table.keyOf(row));
      if (!rows.get(table)?.has(id) && !isNewer(table, id)) unlisted.set(id, row);
    };
    (await table.select(tx, columns, keys)).forEach(consider);
    const held = await table.held.referringTo(tx, columns, () => keys);
    for (const { values } of held.values()) consider(table.toCells(values));
    // A row without a hash was inserted by the user's own SQL.
    const fetched = await table.hashes.get(tx, [...unlisted.keys()]);
    for (const [id, row] of unlisted) {
      if ((fetched.has(id) || held.has(id)) && !(await store.overlay?.isPending(tx, table, id)))
        await store.remove(tx, table, table.keyOf(row), touched);
    }
  }
}
