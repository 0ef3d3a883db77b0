import { warningAt } from '../diagnostics/diagnostic.js';
import type { SourceFile } from '../ir/source.js';
import { isDownFile, upPart } from './migrations/migration-file.js';
import { splitScript, type Script } from './text/split-script.js';
import type { DialectName } from './text/tokenize.js';

/** Splits a file of `sql.files`. If it is another tool's migration, its down part must not run. */
export function readScript(file: SourceFile, dialect: DialectName): Script {
  const script = splitScript(file, dialect);
  const { path, text } = file;
  const isUndoing = isDownFile(path) && script.queries.length === 0;
  if (!isUndoing && !/^\s*--\s*(\+goose|\+migrate|migrate:)/m.test(text)) return script;
  const up = isUndoing ? { path, text: '' } : upPart(file, dialect).script;
  if (up.text === text) return script;

  const message = 'This migration is read as part of the schema, so it upgrades no database.';
  const hint = `Match it in \`sql.migrations\`, such as \`migrations: '${path.replace(/[^/]*$/, '*.sql')}'\`.`;
  const misplaced = warningAt(
    'sql/misplaced-migration',
    message,
    { path, line: 1, column: 1 },
    hint,
  );
  const kept = splitScript(up, dialect);
  return { ...kept, diagnostics: [misplaced, ...kept.diagnostics] };
}
