import { dialectOf } from '../../database/dialect.js';
import type { Session } from '../../database/session.js';
import { deferForeignKeys, quoted, run } from '../storage/sql.js';
import { givenPositions, idOf, isNullKey, type Cells, type Key, type NamedCells } from './cells.js';
import { rehearse } from './conflicts.js';
import type { TableAccess } from './table.js';

/** Rows by table, and then by the id of their key. */
export type RowSets = Map<TableAccess, Map<string, Cells>>;

/** Takes out of `writes` the rows whose parent is neither in the database nor among the writes. */
export async function takeOrphans(tx: Session, writes: RowSets): Promise<RowSets> {
  const checks: (() => boolean)[] = [];
  const orphans: RowSets = new Map();
  for (const [table, rows] of writes) {
    for (const { parent, columns, references } of table.parents.filter(
      ({ onDelete }) => onDelete,
    )) {
      const [own, theirs] = [table.positions(columns), parent.positions(references)];
      const idsIn = (found: Iterable<Cells> = []): Set<string> =>
        new Set(Array.from(found, (row) => idOf(parent.keyOf(row, theirs))));
      const wanted = new Map<string, Key>();
      for (const row of rows.values()) {
        const key = table.keyOf(row, own);
        if (!isNullKey(key)) wanted.set(idOf(key), key);
      }
      const stored = idsIn(await parent.select(tx, references, [...wanted.values()]));
      if (stored.size === wanted.size) continue;
      checks.push(() => {
        const coming = idsIn(writes.get(parent)?.values());
        const before = rows.size;
        for (const [id, row] of rows) {
          const key = table.keyOf(row, own);
          if (isNullKey(key) || stored.has(idOf(key)) || coming.has(idOf(key))) continue;
          rows.delete(id);
          rowsOf(orphans, table).set(id, row);
        }
        return rows.size < before;
      });
    }
  }
  // An orphan's own children are orphans too.
  while (checks.some((check) => check()));
  return orphans;
}

export function rowsOf<Row>(
  sets: Map<TableAccess, Map<string, Row>>,
  table: TableAccess,
): Map<string, Row> {
  let rows = sets.get(table);
  if (rows === undefined) sets.set(table, (rows = new Map()));
  return rows;
}

/** What the columns that a row does not give would be, found by an insert that is rolled back. */
export async function probeDefaults(
  tx: Session,
  table: TableAccess,
  row: Cells,
): Promise<NamedCells> {
  const others = table.columns
    .filter((_, position) => row[position] === undefined)
    .map(({ name }) => name);
  if (others.length === 0) return {};
  const given = givenPositions(row);
  // The row's parent is missing, so it goes into a copy of the table unless that check can wait.
  const isInPlace = dialectOf(tx).defersEveryForeignKey;
  return rehearse(tx, async (probe) => {
    const copy = `CREATE TEMP TABLE _tenon_probe (LIKE ${table.sqlName} INCLUDING ALL)`;
    await (isInPlace ? deferForeignKeys(probe) : probe.execute({ sql: copy, once: true }));
    const insert = table.insertInto(given, 1, isInPlace ? table.sqlName : '_tenon_probe');
    const sql = `${insert} RETURNING ${others.map(quoted).join(', ')}`;
    const [values = []] = await run(probe, sql, table.parameters([row], given));
    return Object.fromEntries(others.map((name, index) => [name, values[index]]));
  });
}
