import { messageOf } from '../values/thrown.js';
import { SharedError } from '../values/across-copies.js';

/** The kind of constraint that a write broke. A primary key counts as `unique`. */
export type ConstraintKind = 'unique' | 'foreign-key' | 'not-null' | 'check' | 'other';

/** Why a database could not be opened. */
export type MigrationErrorKind =
  'newer-database' | 'edited-migration' | 'schema-changed' | 'unknown-version' | 'migration-failed';

export type DatabaseErrorKind =
  | ConstraintKind
  | MigrationErrorKind
  | 'statement'
  | 'parameter'
  | 'decode'
  | 'row-count'
  | 'rolled-back'
  | 'conflict'
  | 'deadlock'
  | 'closed';

/** Any failure of a database call. The engine's own error, if there is one, is its `cause`. */
export class DatabaseError extends SharedError {
  protected static override readonly tenonClass: string = 'DatabaseError';
  override readonly name: string = 'DatabaseError';
  readonly kind: DatabaseErrorKind;
  /** The statement that failed, such as `dessertQueries.insert`. */
  readonly statement: string | undefined;

  constructor(kind: DatabaseErrorKind, message: string, statement?: string, cause?: unknown) {
    super(statement ? `${statement}: ${message}` : message, cause ? { cause } : {});
    this.kind = kind;
    this.statement = statement;
  }
}

/** A write that a constraint refused. */
export class ConstraintError extends DatabaseError {
  protected static override readonly tenonClass: string = 'ConstraintError';
  override readonly name: string = 'ConstraintError';
  declare readonly kind: ConstraintKind;
  /** The columns or the constraint that the engine names, such as `dessert.name`. */
  constraint: string | undefined;
}

/** A database that could not be created or upgraded. It is as it was before the attempt. */
export class MigrationError extends DatabaseError {
  protected static override readonly tenonClass: string = 'MigrationError';
  override readonly name: string = 'MigrationError';
  declare readonly kind: MigrationErrorKind;
}

const SQLITE_CONSTRAINT = 19;
const CONSTRAINT_KINDS = new Map<unknown, ConstraintKind>([
  ['UNIQUE', 'unique'],
  ['FOREIGN KEY', 'foreign-key'],
  ['NOT NULL', 'not-null'],
  ['CHECK', 'check'],
  ['23505', 'unique'],
  ['23503', 'foreign-key'],
  ['23001', 'foreign-key'],
  ['23502', 'not-null'],
  ['23514', 'check'],
]);

/** Turns an engine's error into Tenon's, whichever way the engine's package reports codes. */
export function toDatabaseError(error: unknown, statement: string | undefined): DatabaseError {
  if (error instanceof DatabaseError) return error;
  const message = messageOf(error);
  const { code, errcode, resultCode, constraint } = Object(error) as Record<string, unknown>;
  // PostgreSQL's serialization failure, and a deadlock between two of its transactions.
  if (code === '40001' || code === '40P01')
    return new DatabaseError('conflict', message, statement, error);
  const [, words, subject] =
    /(UNIQUE|FOREIGN KEY|NOT NULL|CHECK) constraint failed(?:: (.*))?/.exec(message) ?? [];
  const isConstraint =
    words !== undefined ||
    /^23...$|SQLITE_CONSTRAINT/.test(String(code ?? message)) ||
    (Number(errcode ?? resultCode) & 0xff) === SQLITE_CONSTRAINT;
  if (!isConstraint) return new DatabaseError('statement', message, statement, error);
  const kind = CONSTRAINT_KINDS.get(words ?? code) ?? 'other';
  const refusal = new ConstraintError(kind, message, statement, error);
  refusal.constraint = typeof constraint === 'string' ? constraint : subject;
  return refusal;
}

/** Whether a transaction failed for a conflict, even one that its callback caught. */
export function isConflict(error: unknown): boolean {
  if (!(error instanceof DatabaseError)) return false;
  return error.kind === 'conflict' || (error.kind === 'rolled-back' && isConflict(error.cause));
}
