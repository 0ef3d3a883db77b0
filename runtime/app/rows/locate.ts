import type { Session } from '../../database/session.js';
import { idOf, isNullKey, type Key, type NamedCells } from './cells.js';
import type { TableAccess } from './table.js';

/**
 * The key of the row that has these values in its key or in one of its addresses. A key is given
 * back whether or not the row is cached; an address gives nothing unless it is.
 */
export async function locate(
  session: Session,
  table: TableAccess,
  values: NamedCells,
): Promise<Key | undefined> {
  const cells = table.toCells(values);
  if (!isNullKey(table.keyOf(cells))) return table.keyOf(cells);
  const columns = Object.keys(values);
  const positions = table.positions(columns);
  const address = table.keyOf(cells, positions);
  if (columns.length === 0 || isNullKey(address)) return undefined;
  const [stored] = await table.select(session, columns, [address]);
  if (stored) return table.keyOf(stored);
  const held = Array.from((await table.held.all(session)).values(), (row) =>
    table.toCells(row.values),
  );
  const found = held.find((row) => idOf(table.keyOf(row, positions)) === idOf(address));
  return found && table.keyOf(found);
}
