import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Migration, MigrationFormat } from '../../ir/migrations.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { SourceFile } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { tokenize, type DialectName } from '../text/tokenize.js';

const NO_TRANSACTION =
  /^--\s*(\+goose\s+NO TRANSACTION|migrate:up\s.*transaction:false|\+migrate Up notransaction)/im;

/** How the file's own tool would run it on PostgreSQL. Plain files share one transaction. */
export function transactionOf(
  { path, text }: SourceFile,
  format: MigrationFormat,
  context: StageContext,
): Pick<Migration, 'transaction'> {
  const settings = format === 'flyway' ? context.peek(`${path}.conf`)?.text : undefined;
  if (NO_TRANSACTION.test(text) || /^executeInTransaction\s*=\s*false/m.test(settings ?? ''))
    return { transaction: 'none' };
  return format === 'plain' || format === 'sqldelight' ? {} : { transaction: 'own' };
}

/** What the file's own tool writes into its record, when that is more than a name and a number. */
export function toolRecordOf(
  { path, text }: SourceFile,
  format: MigrationFormat,
  context: StageContext,
): Pick<Migration, 'toolChecksum' | 'toolTimestamp'> {
  if (format === 'flyway') return { toolChecksum: String(crc32(text.replace(/[\r\n]/g, '')) | 0) };
  if (format !== 'plain') return {};
  const toolChecksum = createHash('sha256').update(text).digest('hex');
  if (posix.basename(path) === 'migration.sql') return { toolChecksum };
  const journal = context.peek(posix.join(posix.dirname(path), 'meta/_journal.json'));
  const toolTimestamp = journal && drizzleTimestamp(journal, posix.basename(path, '.sql'));
  return toolTimestamp === undefined ? {} : { toolChecksum, toolTimestamp };
}

function drizzleTimestamp({ text }: SourceFile, name: string): number | undefined {
  try {
    const { entries } = JSON.parse(text) as { entries: { tag: string; when: number }[] };
    return entries.find(({ tag }) => tag === name)?.when;
  } catch {
    // Drizzle cannot run with such a journal either.
    return undefined;
  }
}

/** Finds text that the file's own tool would replace, and that Tenon would store as it stands. */
export function substitutionErrors(
  script: SourceFile,
  format: MigrationFormat,
  dialect: DialectName,
): Diagnostic[] {
  if (format !== 'goose' && format !== 'flyway') return [];
  const pattern = format === 'goose' ? /\$\{[^}]*\}|\$[A-Za-z_]\w*\b(?!\$)/ : /\$\{[\w:.-]+\}/;
  let isOn = format === 'flyway';
  for (const { kind, text, start } of tokenize(script.text, dialect)) {
    if (kind === 'comment') {
      const state = /^--\s*\+goose\s+ENVSUB\s+(ON|OFF)/i.exec(text)?.[1];
      if (state !== undefined) isOn = state.toUpperCase() === 'ON';
      continue;
    }
    // Outside quotes, `$` is a token of its own.
    const found =
      isOn &&
      pattern.exec(text === '$' ? (/^\S*/.exec(script.text.slice(start))?.[0] ?? '') : text);
    if (!found) continue;
    const by = format === 'goose' ? "goose's ENVSUB" : "Flyway's placeholders";
    const message = `\`${found[0]}\` is for ${by}, and Tenon would run it as it stands.`;
    const hint =
      'Write the value itself, or leave migrating to that tool with `sql.migrate: false`.';
    return [
      errorAt(
        'migration/substitution',
        message,
        positionFinder(script)(start + found.index, found[0].length),
        hint,
      ),
    ];
  }
  return [];
}
