import { printable } from '../../diagnostics/excerpt.js';
import type { DraftTable } from './draft-columns.js';
import { sqlName } from './sql-name.js';

const WIDTH = 100;

/** What the drafted statements need to know about a table. */
export interface TableOutline {
  /** Ready to print: quoted, and with its schema. */
  readonly name: string;
  readonly columns: readonly string[];
  readonly key: readonly string[];
}

/** The `CREATE TABLE` statement, without its semicolon. */
export function createTable(
  name: string,
  { columns, key, leftOut }: DraftTable,
  dialect: string,
  constraints: readonly string[] = [],
): string {
  const quoted = (column: string): string => sqlName(column, dialect);
  const lines = columns.map((column) => {
    const isKey = key.includes(column.name);
    const marks = [
      (isKey || !column.nullable) && 'NOT NULL',
      isKey && key.length === 1 && 'PRIMARY KEY',
    ];
    return [quoted(column.name), column.type, ...marks].filter(Boolean).join(' ');
  });
  if (key.length > 1) lines.push(`PRIMARY KEY (${key.map(quoted).join(', ')})`);
  lines.push(...constraints);
  const note = leftOut.length > 0 ? `\n  -- No column for ${printable(leftOut.join(', '))}.` : '';
  return `CREATE TABLE ${name} (\n  ${lines.join(',\n  ')}${note}\n)`;
}

/** The standard statements for a table, by label, without their semicolons. */
export function usualStatements(
  { name, columns, key }: TableOutline,
  dialect: string,
): [string, string][] {
  const quoted = (column: string): string => sqlName(column, dialect);
  const parameter = (column: string): string =>
    `:${column.replace(/[^\p{L}\p{N}_]|^(?=\p{N})/gu, '_')}`;
  const equals = (column: string): string => `${quoted(column)} = ${parameter(column)}`;
  const others = columns.filter((column) => !key.includes(column));
  const where = `WHERE ${key.map(equals).join(' AND ')}`;
  const insert = `${listed(`INSERT INTO ${name} `, columns.map(quoted))}\n${listed('VALUES ', columns.map(parameter))}`;
  const taken = others.map((column) => `${quoted(column)} = excluded.${quoted(column)}`);
  const onConflict = others.length > 0 ? `DO UPDATE SET\n  ${taken.join(',\n  ')}` : 'DO NOTHING';
  const hasKey = key.length > 0;
  const statements = {
    selectAll: `SELECT *\nFROM ${name}${hasKey ? `\nORDER BY ${key.map(quoted).join(', ')}` : ''}`,
    selectById: hasKey && `SELECT *\nFROM ${name}\n${where}`,
    insert,
    upsert: hasKey && `${insert}\nON CONFLICT (${key.map(quoted).join(', ')}) ${onConflict}`,
    update:
      hasKey &&
      others.length > 0 &&
      `UPDATE ${name} SET\n  ${others.map(equals).join(',\n  ')}\n${where}`,
    remove: hasKey && `DELETE FROM ${name}\n${where}`,
    removeAll: `DELETE FROM ${name}`,
  };
  return Object.entries(statements).flatMap(([label, sql]) => (sql ? [[label, sql]] : []));
}

function listed(lead: string, items: readonly string[]): string {
  const flat = `${lead}(${items.join(', ')})`;
  return flat.length <= WIDTH ? flat : `${lead}(\n  ${items.join(',\n  ')}\n)`;
}
