import { dialectOf } from '../../database/dialect.js';
import { ConstraintError, DatabaseError } from '../../database/database-error.js';
import type { Session } from '../../database/session.js';
import { deferForeignKeys, quoted, run } from '../storage/sql.js';
import { givenPositions, idOf, isNullKey, merged, type Cells } from './cells.js';
import type { TableAccess } from './table.js';

/** PostgreSQL's classes for bad data, a raised exception and a value that is too large. */
const DATA_CODES = /^(22|P0|54)...$/;
const DATA_MESSAGES = /datatype mismatch|too big|malformed JSON|overflow|\bbind\b|\bbound\b/i;

/** Whether a row's own values can be the cause, so that other rows may still be stored. */
export function isRowError(error: unknown): error is DatabaseError {
  if (!(error instanceof DatabaseError)) return false;
  if (error instanceof ConstraintError || ['parameter', 'decode'].includes(error.kind)) return true;
  const { code, where } = Object(error.cause) as Record<string, unknown>;
  const isRaised = / at (RAISE|ASSERT)/.test(String(where));
  return (
    error.kind === 'statement' &&
    (isRaised || DATA_CODES.test(String(code)) || DATA_MESSAGES.test(error.message))
  );
}

/** Runs the work in a savepoint. If a row is refused, nothing changes and the error is the result. */
export async function tryRows<Result>(
  tx: Session,
  work: (attempt: Session) => Promise<Result>,
): Promise<Result | DatabaseError> {
  try {
    return await tx.transaction(work);
  } catch (error) {
    if (isRowError(error)) return error;
    throw error;
  }
}

/** Runs the work in a savepoint that is then rolled back, to learn what it would do. */
export async function rehearse<Result>(
  tx: Session,
  work: (probe: Session) => Promise<Result>,
): Promise<Result> {
  const undo = new Error('undo');
  let result: Result | undefined;
  try {
    await tx.transaction(async (probe) => {
      result = await work(probe);
      throw undo;
    });
  } catch (error) {
    if (error !== undo) throw error;
  }
  return result as Result;
}

/** The other rows that have one of the UNIQUE values of a row which `error` refused. */
export async function findHolders(
  tx: Session,
  table: TableAccess,
  given: Cells,
  error: ConstraintError,
): Promise<Cells[]> {
  const [stored] = await table.select(tx, table.spec.key, [table.keyOf(given)]);
  const row = merged(stored, given);
  const ownId = idOf(table.keyOf(stored ?? given));
  const isOther = (other: Cells): boolean => idOf(table.keyOf(other)) !== ownId;
  for (const address of table.spec.addresses ?? []) {
    const key = table.keyOf(row, table.positions(address));
    const holders = isNullKey(key) ? [] : (await table.select(tx, address, [key])).filter(isOther);
    if (holders.length > 0) return holders;
  }
  try {
    return (await rehearse(tx, (probe) => askEngine(probe, table, row, error))).filter(isOther);
  } catch (failure) {
    // The engine cannot tell, as when a trigger broke the constraint of another table.
    if (failure instanceof DatabaseError && failure.kind !== 'rolled-back') return [];
    throw failure;
  }
}

/**
 * An upsert returns the row that it ran into. This finds the holder for an index that is partial or
 * on an expression, and for output of the first release, which names no addresses.
 */
async function askEngine(
  probe: Session,
  table: TableAccess,
  row: Cells,
  { constraint }: ConstraintError,
): Promise<Cells[]> {
  let target = '';
  const { describeIndex } = dialectOf(probe);
  if (describeIndex !== undefined) {
    const [[columns, condition] = []] = await run(probe, describeIndex, [
      table.sqlName,
      constraint ?? '',
    ]);
    if (typeof columns !== 'string') return [];
    target = `(${columns})${typeof condition === 'string' ? ` WHERE ${condition}` : ''}`;
  } else {
    // With no target any index counts, the key's too.
    await deferForeignKeys(probe);
    await table.delete(probe, table.spec.key, [table.keyOf(row)]);
  }
  const given = givenPositions(row).filter((at) => table.columns[at]?.role !== 'generated');
  const key = quoted(table.spec.key[0] ?? '');
  const all = table.columns.map(({ name }) => quoted(name)).join(', ');
  const sql = `${table.insertInto(given, 1, `${table.sqlName} AS holder`)} ON CONFLICT ${target} DO UPDATE SET ${key} = holder.${key} RETURNING ${all}`;
  return [...(await run(probe, sql, table.parameters([row], given)))];
}

const deferrable = new WeakMap<TableAccess, readonly string[]>();

/** Checks now what PostgreSQL would check at the commit, when the row at fault is no longer known. */
export async function checkDeferred(tx: Session, tables: Iterable<TableAccess>): Promise<void> {
  const { listDeferrable } = dialectOf(tx);
  if (listDeferrable === undefined) return;
  for (const table of tables) {
    let names = deferrable.get(table);
    if (names === undefined) {
      names = (await run(tx, listDeferrable, [table.sqlName])).map(([name]) => name as string);
      deferrable.set(table, names);
    }
    const sql = `SET CONSTRAINTS ${names.join(', ')} IMMEDIATE`;
    if (names.length > 0) await tx.execute({ sql, once: true });
  }
}
