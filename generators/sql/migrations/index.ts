import { rulesOf } from '../../ir/dialects.js';
import { DEFAULT_MIGRATIONS, type SqlOptions } from '../../config/sql-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import type { Migration, MigrationsIr } from '../../ir/migrations.js';
import type { Position, SourceFile } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { identify, isDownFile, upPart } from './migration-file.js';
import { runnableStatements, type AdaptStatements } from './runnable-statements.js';
import { compareVersions } from '../../../runtime/database/migrate/versions.js';
import { substitutionErrors, toolRecordOf, transactionOf } from './tool-conventions.js';

/** `user_version` is a signed 32-bit number, and holds the last `.sqm` number plus one. */
const LARGEST_SQM = 2 ** 31 - 2;

export interface LoadedMigrations {
  readonly ir: MigrationsIr;
  /** Every file that the globs matched, down files too. */
  readonly paths: readonly string[];
  /** The up part of each migration in `ir`. Its lines and columns match the original file's. */
  readonly scripts: readonly SourceFile[];
}

export function loadMigrations(
  options: SqlOptions,
  context: StageContext,
  adapt?: AdaptStatements,
): LoadedMigrations {
  const paths = context.find(options.migrations ?? DEFAULT_MIGRATIONS);
  const loaded = paths
    .filter((path) => !isDownFile(path))
    .flatMap((path) => loadOne(path, options, context, adapt) ?? [])
    .sort((left, right) => compareVersions(left.migration.version, right.migration.version));
  const ir = loaded.map(({ migration }) => migration);
  // Another tool has its own rules, such as Prisma's, which lets two migrations share a timestamp.
  if (options.migrate)
    checkSequence(
      ir.filter(({ isRepeatable }) => !isRepeatable),
      context,
    );
  return {
    ir,
    paths,
    scripts: loaded.map(({ script }) => script),
  };
}

function startOf(path: string): Position {
  return { path, line: 1, column: 1 };
}

function loadOne(
  path: string,
  { dialect, migrate }: SqlOptions,
  context: StageContext,
  adapt: AdaptStatements | undefined,
): { migration: Migration; script: SourceFile } | undefined {
  const file = context.read(path, startOf(path));
  const repeatable = /(?<=^|\/)R__[^/]*$/.exec(path)?.[0];
  const identity = repeatable
    ? { name: repeatable, version: '9'.repeat(30), isRepeatable: true as const }
    : identify(path);
  if (!identity || (path.endsWith('.sqm') && Number(identity.version) > LARGEST_SQM)) {
    const message = identity
      ? `The number of a .sqm file can be at most ${LARGEST_SQM}.`
      : "A migration's file name must start with its number.";
    const hint = `Name it like \`${path.endsWith('.sqm') ? '1.sqm' : '0001_add_notes.sql'}\`, or exclude it from \`sql.migrations\`.`;
    context.report(errorAt('migration/bad-name', message, startOf(path), hint));
    return undefined;
  }
  if (!file) return undefined;
  const { diagnostics, script, ...parts } = context.memo(
    `migration ${path}`,
    [file.text, dialect],
    () => {
      const up = upPart(file, dialect);
      return { ...up, ...runnableStatements(up.script, dialect, adapt) };
    },
  );
  if (!migrate) return { migration: { ...identity, path, ...parts }, script };
  for (const diagnostic of [...diagnostics, ...substitutionErrors(script, parts.format, dialect)])
    context.report(diagnostic);
  const conventions = {
    ...(rulesOf(dialect).migratesInStages && transactionOf(file, parts.format, context)),
    ...toolRecordOf(file, parts.format, context),
  };
  return { migration: { ...identity, path, ...parts, ...conventions }, script };
}

function checkSequence(migrations: MigrationsIr, context: StageContext): void {
  const sqm = migrations.find(({ format }) => format === 'sqldelight');
  const other = migrations.find(({ format }) => format !== 'sqldelight');
  if (sqm && other) {
    const message = 'Migrations must be all .sqm files or all .sql files.';
    const hint = 'They are numbered and tracked differently. Rename this one to match the others.';
    const related = [{ message: 'A .sqm migration is here.', at: startOf(sqm.path) }];
    context.report(errorAt('migration/mixed-formats', message, startOf(other.path), hint, related));
    return;
  }
  for (const [index, { version, path }] of migrations.entries()) {
    const earlier = migrations[index - 1];
    if (earlier?.version !== version) continue;
    const message = `Two migrations have the number ${version}.`;
    const hint = 'Give a later number to the one that no database has run.';
    const related = [{ message: 'The other is here.', at: startOf(earlier.path) }];
    context.report(errorAt('migration/duplicate-version', message, startOf(path), hint, related));
  }
}
