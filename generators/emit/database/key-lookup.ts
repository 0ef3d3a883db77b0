import type { Query, Table } from '../../ir/database.js';

const PLAIN_LOOKUP = /^SELECT\s[\w\s,]+\sFROM\s+(\w+)\s+WHERE((?:\s+\w+\s*=\s*\?(?:\s+AND|$))+)$/i;

/** Whether a query is plainly one table's row by its whole primary key. Any doubt means no. */
export function isKeyLookup({ statements }: Query, tables: readonly Table[]): boolean {
  const sql = statements[0]?.sql ?? '';
  const [, name, conditions = ''] = PLAIN_LOOKUP.exec(sql) ?? [];
  const table = name === undefined ? undefined : tables.find((one) => one.name === name);
  if (!table || sql.match(/\bSELECT\b/gi)?.length !== 1) return false;
  const compared: readonly string[] = conditions.match(/\w+(?=\s*=)/g) ?? [];
  return table.primaryKey.length > 0 && table.primaryKey.every((key) => compared.includes(key));
}
