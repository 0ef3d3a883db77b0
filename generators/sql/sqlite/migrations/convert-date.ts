import type { Column } from '../../../ir/database.js';
import type { TableColumn } from './table-change.js';

export interface Conversion {
  /** The new value, from the old column. What is no date is copied as it is. */
  readonly sql: string;
  readonly meaning: string;
}

/** SQLite would copy dates unchanged into a column that holds them another way. */
export function convertDate(
  source: string,
  old: TableColumn,
  declared: Column | undefined,
): Conversion | undefined {
  if (declared?.type.kind !== 'date' || old.type === declared.declaredType.toUpperCase()) {
    return undefined;
  }
  const convert = (test: string, value: string): string =>
    `coalesce(CASE WHEN typeof(${source}) ${test} THEN ${value} END, ${source})`;
  if (declared.type.storage !== 'integer' && declared.type.storage !== 'real') {
    const text = `strftime('%Y-%m-%dT%H:%M:%fZ', ${source} / 1000.0, 'unixepoch')`;
    return {
      sql: convert("IN ('integer', 'real')", text),
      meaning: 'Numbers are taken as milliseconds since 1970, and become ISO text.',
    };
  }
  // `julianday` would take text that is only digits for a count of days.
  const milliseconds = `CAST(round((julianday(${source}) - 2440587.5) * 86400000) AS INTEGER)`;
  return {
    sql: convert(`= 'text' AND ${source} LIKE '____-%'`, milliseconds),
    meaning: 'ISO text becomes milliseconds since 1970. With no zone, it is taken as UTC.',
  };
}
