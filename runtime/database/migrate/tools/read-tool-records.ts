import { dialectOf } from '../../dialect.js';
import { query } from '../../install-component.js';
import { READERS } from './readers.js';
import type { ToolRecord, ToolTable } from './tool-record.js';

/** The records of every other migration tool that has worked on this database. */
export async function readToolRecords(
  tables: readonly string[],
  known: Omit<ToolTable, 'table' | 'rows'>,
): Promise<ToolRecord[]> {
  const { session } = known;
  const { listOtherTables } = dialectOf(session);
  const elsewhere = listOtherTables ? (await query(session, listOtherTables)).flat() : [];
  const records: ToolRecord[] = [];
  for (const [table, read] of Object.entries(READERS)) {
    if (!tables.includes(table) && !elsewhere.includes(table)) continue;
    // A goose project's `schema_migrations` is left over from the tool before it.
    if (table === 'schema_migrations' && tables.includes('goose_db_version')) continue;
    const { columns, rows } = await session.execute({ sql: `SELECT * FROM ${table}`, once: true });
    const named = rows.map((row) => Object.fromEntries(columns.map((key, at) => [key, row[at]])));
    const record = read({ ...known, table, rows: named });
    // A record that has none of the app's migrations is that of another app in the same database.
    if (record && (record.isComplete || record.versions.length > 0)) records.push(record);
  }
  return records;
}
