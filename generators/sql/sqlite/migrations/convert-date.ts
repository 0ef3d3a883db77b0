import type { Column } from '../../../ir/database.js';
import type { TableColumn } from './table-change.js';

export interface Conversion {
  /**
   * An expression that computes the new value from the old column. A value that is not a date is
   * copied unchanged.
   */
  readonly sql: string;
  readonly meaning: string;
}

/**
 * Converts dates when a column changes how it stores them. SQLite alone would copy them unchanged.
 */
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
  // `julianday` would read text of only digits as a number of days.
  const milliseconds = `CAST(round((julianday(${source}) - 2440587.5) * 86400000) AS INTEGER)`;
  return {
    sql: convert(`= 'text' AND ${source} LIKE '____-%'`, milliseconds),
    meaning: 'ISO text becomes milliseconds since 1970. With no zone, it is taken as UTC.',
  };
}
