import { DEFAULT_SQL_FILES, type SqlOptions } from '../config/sql-config.js';
import { isError } from '../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../ir/database.js';
import type { GlobOption, StageContext } from '../ir/stage-context.js';
import type { Judge, Report, SchemaInput } from './judge.js';
import { mapForJudge } from './map-for-judge.js';
import { loadMigrations } from './migrations/index.js';
import { buildQueryFile, distinctFiles } from './queries/query-file.js';
import { readScript } from './read-script.js';
import { sortUnlabelled } from './sort-unlabelled.js';
import { placeOf, verbOf } from './text/source-statement.js';

import { declaredFunctions } from './types/declared-functions.js';

/** Reads the SQL files. Gives nothing when there is no SQL, or the schema is too broken to link. */
export async function loadDatabase(
  options: SqlOptions,
  context: StageContext,
): Promise<DatabaseIr | undefined> {
  const report: Report = (diagnostic) => context.report(diagnostic);
  const migrations = loadMigrations(options, context);
  const migrationPaths = new Set(migrations.paths);
  const scripts = context
    .readAll(filesOption(options))
    .filter(({ path }) => !migrationPaths.has(path))
    .map((file) =>
      context.memo(`sql script ${file.path}`, [file.text, options.dialect], () =>
        readScript(file, options.dialect),
      ),
    );
  if (scripts.length === 0 && migrations.ir.length === 0) return undefined;
  for (const script of scripts) script.diagnostics.forEach(report);

  const { definitions, seeds } = sortUnlabelled(scripts, options.dialect, report);
  if (options.dialect === 'postgres' && !(await canJudgePostgres(options, context)))
    return undefined;
  const input: SchemaInput = {
    options,
    functions: declaredFunctions(options, report),
    definitions,
    seeds,
    migrations: definitions.some((one) => verbOf(one) === 'CREATE') ? undefined : migrations,
  };
  const judge = await context.memo('sql schema', [schemaKey(input)], () =>
    openJudge(input, context),
  );
  judge.diagnostics.forEach(report);
  if (options.dialect === 'sqlite' && input.migrations === undefined) {
    const texts = migrations.scripts.flatMap(({ path, text }) => [path, text]);
    const errors = await context.memo('sql migration syntax', texts, async () => {
      const { checkMigrationSyntax } = await import('./sqlite/migrations/check-syntax.js');
      return checkMigrationSyntax(migrations.scripts, judge.setup);
    });
    errors.forEach(report);
  }

  const labelled = scripts.filter(({ queries }) => queries.length > 0);
  const built = await mapForJudge(judge, labelled, (script) =>
    context.memo(`sql queries ${script.file.path}`, [script, judge], () =>
      buildQueryFile(script, judge, options),
    ),
  );
  for (const { diagnostics } of built) diagnostics.forEach(report);
  // Only a watch comes here twice with the same memos.
  const rounds = context.memo('sql rounds', [], () => ({ count: 0 }));
  await judge.finish?.(++rounds.count > 1);
  const queryFiles = distinctFiles(
    built.map(({ file }) => file),
    report,
  );
  if (judge.diagnostics.some(isError)) return undefined;
  return {
    dialect: options.dialect,
    foreignKeys: options.foreignKeys,
    setup: judge.setup,
    migrations: migrations.ir,
    tables: judge.tables,
    queryFiles,
    functions: input.functions,
  };
}

function filesOption({ files }: SqlOptions): GlobOption {
  return files === undefined
    ? { patterns: DEFAULT_SQL_FILES }
    : { patterns: files, requiredAt: { config: ['sql', 'files'] } };
}

async function canJudgePostgres(options: SqlOptions, context: StageContext): Promise<boolean> {
  const { checkPostgres } = await import('./postgres/postgres-judge.js');
  const errors = checkPostgres(options, context.root);
  for (const one of errors) context.report(one);
  return errors.length === 0;
}

async function openJudge(input: SchemaInput, context: StageContext): Promise<Judge> {
  if (input.options.dialect === 'postgres') {
    const { openPostgresJudge } = await import('./postgres/postgres-judge.js');
    return openPostgresJudge(input, context);
  }
  const { openSqliteJudge } = await import('./sqlite/sqlite-judge.js');
  return openSqliteJudge(input);
}

/** Equal while the schema is, so that editing a query in a watch does not rebuild it. */
function schemaKey({ options, definitions, seeds, migrations }: SchemaInput): string {
  const statements = [...definitions, ...seeds].map((statement) => {
    const { file, comments, imports, start, end } = statement;
    const text = file.text.slice(Math.min(start, comments[0]?.start ?? start), end);
    return [placeOf(statement), text, [...imports]];
  });
  return JSON.stringify([options, statements, migrations?.scripts]);
}
