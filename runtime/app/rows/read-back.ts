import { dialectOf } from '../../database/dialect.js';
import type { Session } from '../../database/session.js';
import { run } from '../storage/sql.js';
import { merged, type Cells, type Key } from './cells.js';
import type { TableAccess } from './table.js';

/** Whether a write can change more than it says. PostgreSQL has other ways too, such as rounding. */
export async function mayHaveTriggers(tx: Session): Promise<boolean> {
  const { findTrigger } = dialectOf(tx);
  return findTrigger === undefined || (await run(tx, findTrigger)).length > 0;
}

const SAMPLE = 16;
const LITERAL = /^('[^']*'|-?[\d.]+|true|false|null)$/i;

/**
 * Reads rows again after they were written, since the database adds defaults and converts values.
 * The caller passes `before` when there are no triggers. Only the first rows of a long list are
 * then read, and the rest are worked out from what the database did to those.
 */
export async function readBack(
  tx: Session,
  table: TableAccess,
  rows: ReadonlyMap<string, Cells>,
  before: ReadonlyMap<string, Cells> | undefined,
): Promise<Map<string, Cells>> {
  const isInferred =
    before && rows.size > SAMPLE && table.columns.every(({ role }) => role !== 'generated');
  const keys: Key[] = [];
  for (const row of rows.values()) if (keys.push(table.keyOf(row)) === SAMPLE && isInferred) break;
  const after = await table.byKey(tx, keys);
  if (!isInferred) return after;

  const types: unknown[] = [];
  const defaults: unknown[] = [];
  let constant: boolean[] | undefined;
  for (const [id, stored] of after) {
    const given = rows.get(id) ?? [];
    if (given.includes(undefined)) constant ??= await constantDefaults(tx, table);
    stored.forEach((cell, at) => {
      if (cell !== null && cell === given[at]) types[at] = typeof cell;
      if (given[at] === undefined && !before.has(id) && constant?.[at]) defaults[at] = cell;
    });
  }
  const lessons = { table, types, defaults };
  const unsure: Key[] = [];
  rows.forEach((row, id) => {
    if (after.has(id)) return;
    const inferred = infer(row, before.get(id), lessons);
    if (inferred) after.set(id, inferred);
    else unsure.push(table.keyOf(row));
  });
  for (const [id, row] of await table.byKey(tx, unsure)) after.set(id, row);
  return after;
}

/** What the first rows have shown, by column. */
interface Lessons {
  readonly table: TableAccess;
  /** The type of value that is stored as given. */
  readonly types: readonly unknown[];
  readonly defaults: Cells;
}

function infer(row: Cells, old: Cells | undefined, lessons: Lessons): Cells | undefined {
  const under = old ?? lessons.defaults;
  let isWhole = true;
  for (let at = 0; at < row.length; at++) {
    const cell = row[at];
    if (cell === undefined) {
      if (under[at] === undefined) return undefined;
      isWhole = false;
    } else if (cell !== null && typeof cell !== lessons.types[at]) return undefined;
  }
  // A collation may have matched a key that is spelled another way.
  if (old && !lessons.table.isSameKey(row, old)) return undefined;
  return isWhole ? row : merged(under, row);
}

/** For each column, whether every insert that leaves it out gives it the same value. */
async function constantDefaults(tx: Session, { name, columns }: TableAccess): Promise<boolean[]> {
  const declared = await run(tx, 'SELECT name, dflt_value, pk FROM pragma_table_info(?)', [name]);
  return columns.map((column) =>
    declared.some(
      ([own, value, isKey]) => own === column.name && !isKey && LITERAL.test(String(value)),
    ),
  );
}
