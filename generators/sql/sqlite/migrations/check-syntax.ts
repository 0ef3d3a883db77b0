import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import type { SetupStatement } from '../../../ir/database.js';
import type { SourceFile } from '../../../ir/source.js';
import { openEngine } from '../engine.js';
import { explainError } from '../explain-error.js';
import { allStatements, plainText } from '../../text/plain-statements.js';

const SYNTAX_ERROR = /syntax error$|^unrecognized token|^incomplete input/;

/**
 * Finds slips in migrations that are not replayed. A new database never runs those, so a slip
 * would first show on a user's upgrade. The schema that they start from is unknown, and SQLite
 * stops reading at a table that is missing or in the way, so each is read with and without tables.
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
