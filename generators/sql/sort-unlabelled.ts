import { errorAt, warningAt } from '../diagnostics/diagnostic.js';
import type { Report, SchemaInput } from './schema-database.js';
import { hasPlaceholders } from './text/placeholders.js';
import { placeOf, verbOf, type SourceStatement } from './text/source-statement.js';
import type { Script } from './text/split-script.js';
import type { DialectName } from './text/tokenize.js';
import { findOutsideParens } from './text/tokens.js';
import { isSearchPathReset, withoutDumpArtifacts } from './text/dump-artifacts.js';

const WRITES = new Set(['INSERT', 'REPLACE', 'UPDATE', 'DELETE']);
const READS = new Set(['SELECT', 'VALUES']);
/** A dump wraps itself in these. The schema is built in one transaction anyway. */
const TRANSACTION_CONTROL = new Set(['BEGIN', 'COMMIT', 'END']);
const PER_CONNECTION = new Set(['PRAGMA', 'VACUUM', 'ATTACH', 'DETACH']);
const ADD_LABEL = 'Put `-- name: someName` on the line above it.';

/**
 * Sorts unlabelled statements into schema definitions and seed rows, and reports any that are
 * neither.
 */
export function sortUnlabelled(
  scripts: readonly Script[],
  dialect: DialectName,
  report: Report,
): Pick<SchemaInput, 'definitions' | 'seeds'> {
  const definitions: SourceStatement[] = [];
  const seeds: SourceStatement[] = [];
  for (const statement of scripts.flatMap(({ unlabelled }) => withoutDumpArtifacts(unlabelled))) {
    if (isSearchPathReset(statement.tokens)) continue;
    const verb = mainVerb(statement);
    const at = placeOf(statement);
    if ((WRITES.has(verb) || READS.has(verb)) && hasPlaceholders(statement, dialect)) {
      report(
        errorAt('sql/missing-label', 'A statement with parameters needs a label.', at, ADD_LABEL),
      );
    } else if (WRITES.has(verb)) {
      seeds.push(statement);
    } else if (READS.has(verb)) {
      report(
        warningAt(
          'sql/ignored-statement',
          'This query has no label, so it never runs.',
          at,
          ADD_LABEL,
        ),
      );
    } else if (PER_CONNECTION.has(verb)) {
      const message = `${verb} cannot be part of a schema, so it never runs.`;
      report(warningAt('sql/ignored-statement', message, at, ADD_LABEL));
    } else if (!TRANSACTION_CONTROL.has(verb)) {
      if (verb === 'CREATE' && /^TEMP(ORARY)?$/.test(statement.tokens[1]?.key ?? '')) {
        const message = 'What is temporary is gone once the new database has been closed.';
        report(warningAt('sql/temporary-object', message, at, 'Remove TEMP.'));
      }
      definitions.push(statement);
    }
  }
  return { definitions, seeds };
}

/** The statement's main keyword, skipping a leading WITH clause. */
function mainVerb(statement: SourceStatement): string {
  const { tokens } = statement;
  if (verbOf(statement) !== 'WITH') return verbOf(statement);
  return (
    tokens[findOutsideParens(tokens, ({ key }) => WRITES.has(key) || READS.has(key))]?.key ?? ''
  );
}
