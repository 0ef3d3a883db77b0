import { MigrationError, type MigrationErrorKind } from '../database-error.js';

export function refusal(
  kind: MigrationErrorKind,
  message: string,
  cause?: unknown,
): MigrationError {
  return new MigrationError(kind, `${message} The database is unchanged.`, undefined, cause);
}
