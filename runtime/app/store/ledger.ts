import { hash } from './hash.js';
import type { Cells, Table } from './table.js';

/*
 * Tenon puts no triggers on the user's tables, so it tells a local write by a row that is no longer
 * as a response left it. A ledger record is `time fedHash localHash`. One without the last, or a
 * row with no record, has been written locally.
 */

export function newRecord(table: Table, row: Cells, now: number, isLocal: boolean): string {
  const record = `${now} ${hash(row, table.fed)}`;
  return isLocal ? record : `${record} ${hash(row, table.local)}`;
}

/** Whether the columns that the API feeds are as Tenon last left them. */
export function isAsLeft(table: Table, row: Cells, record: string | undefined): boolean {
  return record?.split(' ')[1] === String(hash(row, table.fed));
}

/** Whether only responses have ever written the row. */
export function isUntouched(table: Table, row: Cells, record: string | undefined): boolean {
  return isAsLeft(table, row, record) && record?.split(' ')[2] === String(hash(row, table.local));
}

export function storedAt(record: string): number {
  return parseInt(record);
}
