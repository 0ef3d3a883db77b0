import { errorAt, warningAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { placeOf, type SourceStatement, type Span } from './text/source-statement.js';

/** For a `sqlc.slice` anywhere but alone in the parentheses of an IN. */
export function misplacedSliceError(statement: SourceStatement, slice: Span): Diagnostic {
  const message = '`sqlc.slice` must be all that the parentheses of an IN hold.';
  const hint = 'Write `x IN (sqlc.slice(name))`.';
  return errorAt('sql/list-parameter', message, placeOf(statement, slice), hint);
}

/** For a labelled BEGIN, COMMIT or the like. */
export function transactionWarning(statement: SourceStatement): Diagnostic {
  const message = 'Tenon does not know of a transaction that a statement starts or ends.';
  const hint = 'Use `db.transaction`, or a group.';
  return warningAt('sql/transaction-statement', message, placeOf(statement), hint);
}

/** For a seed or a migration that was stopped. `cause` names the limit. */
export function endlessError(statement: SourceStatement, cause: string): Diagnostic {
  const hint = 'End a recursive query with a WHERE inside it. Load large data from the app.';
  return errorAt('sql/too-slow', `${cause}.`, placeOf(statement), hint);
}
