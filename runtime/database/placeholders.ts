import type { SqlDialect } from './driver.js';

/** Tenon's own SQL, in which each `?` is a placeholder, as the dialect spells it. */
export function placeholders(sql: string, dialect: SqlDialect): string {
  let count = 0;
  return dialect === 'postgres' ? sql.replaceAll('?', () => `$${++count}`) : sql;
}
