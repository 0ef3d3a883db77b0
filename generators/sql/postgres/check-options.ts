import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { Packages } from './packages.js';

/** Finds missing packages, and options that only SQLite supports. */
export function checkOptions(options: SqlOptions, root: string): Diagnostic[] {
  const { missing } = new Packages(root);
  const sqliteOnly = (key: string, hint: string): Diagnostic =>
    errorAt(
      'sql/sqlite-only',
      `\`sql.${key}\` is for SQLite only.`,
      { config: ['sql', key] },
      hint,
    );
  const message = `PostgreSQL needs ${missing.map((name) => `\`${name}\``).join(' and ')}, which ${missing.length > 1 ? 'are' : 'is'} not installed.`;
  const hint = `Run \`npm install --save-dev ${missing.join(' ')}\`.`;
  return [
    missing.length > 0 &&
      errorAt('sql/missing-package', message, { config: ['sql', 'dialect'] }, hint),
    Object.keys(options.functions).length > 0 &&
      sqliteOnly('functions', 'Write CREATE FUNCTION in the schema.'),
    !options.foreignKeys &&
      sqliteOnly('foreignKeys', 'PostgreSQL always enforces them. Remove this key.'),
  ].filter((diagnostic) => diagnostic !== false);
}
