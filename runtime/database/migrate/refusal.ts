import { MigrationError, type MigrationErrorKind } from '../database-error.js';

export const UNCHANGED = 'The database is unchanged.';

export function refusal(
  kind: MigrationErrorKind,
  message: string,
  cause?: unknown,
): MigrationError {
  return new MigrationError(kind, `${message} ${UNCHANGED}`, undefined, cause);
}
