import type { SqliteEngine } from './sqlite-engine.js';

const INSERT =
  /^(?:INSERT(?: OR \w+)?|REPLACE) INTO (\w+) ?\(([\w, ]+)\) VALUES ?\( ?\?(?: ?, ?\?)* ?\)(?: RETURNING [\w, ]+)?$/i;
const LOOKUP = /^SELECT [\w, ]+ FROM (\w+) WHERE (\w+ ?= ?\?(?: AND \w+ ?= ?\?)*)$/i;
const NUMERIC_TYPE = /INT|^(?:REAL|FLOAT|DOUBLE|NUMERIC|BOOL|BOOLEAN)$/i;

/**
 * For each placeholder, whether its value goes straight into a column that stores 5.0 as 5. Such a
 * value need not be bound as a `bigint`, which is slow. When in doubt, the answer is no.
 */
export function numericPlaceholders(engine: SqliteEngine, sql: string): readonly boolean[] {
  const text = sql.trim().replace(/\s+/g, ' ');
  const [, table, names = ''] = INSERT.exec(text) ?? LOOKUP.exec(text) ?? [];
  if (table === undefined || text.match(/\bSELECT\b/gi)?.[1]) return [];
  const numeric = numericColumns(engine, table);
  return (names.match(/\w+(?= ?(?:[,=]|$))/g) ?? []).map((name) => numeric.includes(name));
}

function numericColumns(engine: SqliteEngine, table: string): unknown[] {
  const ask = (sql: string): unknown[][] => engine.prepare(sql).rows([table]) ?? [];
  try {
    // Views and virtual tables convert nothing.
    if (ask('SELECT type FROM pragma_table_list(?)').join() !== 'table') return [];
    return ask('SELECT name, type FROM pragma_table_info(?)')
      .filter(([, type]) => NUMERIC_TYPE.test(String(type)))
      .map(([name]) => name);
  } catch {
    // Another process has the file locked. Fall back to `bigint`s, which are right for any column.
    return [];
  }
}
