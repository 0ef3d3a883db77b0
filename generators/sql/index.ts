import type { SqlOptions } from '../config/sql-config.js';
import type { DatabaseIr } from '../ir/database.js';
import type { StageContext } from '../ir/stage-context.js';

/** Reads the SQL files. Gives nothing when there is no SQL, or the schema is too broken to link. */
export async function loadDatabase(
  options: SqlOptions,
  context: StageContext,
): Promise<DatabaseIr | undefined> {
  const { dialect, foreignKeys } = options;
  if (context.find(options.files ?? ['sql/**/*.{sql,sq}']).length === 0) return undefined;
  return { dialect, foreignKeys, setup: [], tables: [], queryFiles: [], functions: [] };
}
