import { createHash } from 'node:crypto';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { MigrationStatement } from '../../ir/migrations.js';
import type { SourceFile } from '../../ir/source.js';
import { plainStatements } from '../text/plain-statements.js';
import { codeTokens, type DialectName, type Token } from '../text/tokenize.js';
import { isSearchPathReset, withoutDumpArtifacts } from '../text/dump-artifacts.js';

/** Tenon opens the transaction and sets these pragmas itself, and VACUUM changes no data. */
const NEEDLESS =
  /^(BEGIN|COMMIT|END|VACUUM|START TRANSACTION|PRAGMA (\w+ \. )?(FOREIGN_KEYS|JOURNAL_MODE|SYNCHRONOUS))( |$)/;
const SQLITE_DUMP = /^CREATE TABLE (IF NOT EXISTS )?('|["`]?(sqlite_|_tenon_))/i;
const WHOLE_ROLLBACK = /^(ROLLBACK|ABORT)(?!( \w+)? TO )/;
const REPLACED_CHECKSUM = /(?<=^--[ \t]*tenon:replaces[ \t]+)[\da-f]{16}/gm;

export type TokenizedStatement = MigrationStatement & { readonly tokens: readonly Token[] };

/** Changes what a migration runs. Its checksum still comes from the statements as written. */
export type AdaptStatements = (
  statements: readonly TokenizedStatement[],
) => readonly MigrationStatement[];

export interface Runnable {
  readonly statements: readonly MigrationStatement[];
  readonly checksum: string;
  readonly replaces: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** A script's statements, as they can run inside the one transaction of an upgrade. */
export function runnableStatements(
  script: SourceFile,
  dialect: DialectName,
  adapt?: AdaptStatements,
): Runnable {
  const diagnostics: Diagnostic[] = [];
  const kept: TokenizedStatement[] = [];
  for (const { sql, at } of plainStatements(script, dialect, diagnostics)) {
    const tokens = codeTokens(sql, dialect);
    const opening = tokens
      .slice(0, 6)
      .map(({ key, text }) => key || text)
      .join(' ');
    if (WHOLE_ROLLBACK.test(opening)) {
      const hint = 'Remove it. All pending migrations run in one transaction.';
      diagnostics.push(errorAt('migration/rollback', 'A migration cannot roll back.', at, hint));
    } else if (tokens.length > 0 && !NEEDLESS.test(opening)) kept.push({ sql, at, tokens });
  }
  // A first migration is often a dump. Any other means all that it says.
  const isDump = kept.some(({ tokens, sql }) => isSearchPathReset(tokens) || SQLITE_DUMP.test(sql));
  const wanted = isDump ? withoutDumpArtifacts(kept) : kept;
  const statements = adapt?.(wanted) ?? wanted;
  return {
    statements: statements.map(({ sql, at }) => ({ sql, at })),
    checksum: checksumOf(kept.map(({ tokens }) => tokens)),
    replaces: script.text.match(REPLACED_CHECKSUM) ?? [],
    diagnostics,
  };
}

/** Databases store this, so it must never change for the same file. */
function checksumOf(statements: readonly (readonly Token[])[]): string {
  const spelled = statements.map((tokens) =>
    tokens.map(({ kind, text }) => (kind === 'word' ? text.toLowerCase() : text)),
  );
  return createHash('sha256').update(JSON.stringify(spelled)).digest('hex').slice(0, 16);
}
