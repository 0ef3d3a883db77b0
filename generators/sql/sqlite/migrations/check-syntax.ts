import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import type { SetupStatement } from '../../../ir/database.js';
import type { SourceFile } from '../../../ir/source.js';
import { openEngine } from '../engine.js';
import { explainError } from '../explain-error.js';
import { allStatements, plainText } from '../../text/plain-statements.js';

const SYNTAX_ERROR = /syntax error$|^unrecognized token|^incomplete input/;

/**
 * Finds syntax errors in migrations that are not replayed. A new database never runs those, so an
 * error would first show when a user upgrades. Their starting schema is unknown, and SQLite stops
 * parsing at a table that is missing or already exists, so each statement is prepared twice: in an
 * empty database, and in the declared schema.
 */
export async function checkMigrationSyntax(
  scripts: readonly SourceFile[],
  setup: readonly SetupStatement[],
): Promise<Diagnostic[]> {
  if (scripts.length === 0) return [];
  const statements = scripts.flatMap((script) => allStatements(script));
  const engine = await openEngine();
  const found = new Map<number, Diagnostic>();
  for (const schema of [[], setup.filter(({ kind }) => kind === 'schema')]) {
    for (const { sql } of schema) engine.run(sql);
    for (const [index, statement] of statements.entries()) {
      const text = plainText(statement);
      const outcome = engine.prepare(text.text);
      if (!('message' in outcome) || !SYNTAX_ERROR.test(outcome.message)) continue;
      found.set(index, explainError({ ...outcome, text }, statement, engine));
    }
  }
  engine.close();
  return [...found.values()];
}
