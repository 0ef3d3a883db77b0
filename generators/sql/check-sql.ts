import { DEFAULT_SQL_FILES, type SqlOptions } from '../config/sql-config.js';
import type { QueryFile } from '../ir/database.js';
import type { GlobOption, StageContext } from '../ir/stage-context.js';
import { backendFor } from './choose-backend.js';
import { loadExternal } from './load-external.js';
import { mapStatements } from './map-statements.js';
import { loadMigrations, type LoadedMigrations } from './migrations/index.js';
import { buildQueryFile } from './queries/query-file.js';
import { readScript } from './read-script.js';
import type { Report, SchemaDatabase, SchemaInput } from './schema-database.js';
import { sortUnlabelled } from './sort-unlabelled.js';
import { placeOf, verbOf } from './text/source-statement.js';
import type { Script } from './text/split-script.js';
import { declaredFunctions } from './types/declared-functions.js';

/** A project's SQL after the database has seen it. What the database refused is left out. */
export interface CheckedSql {
  readonly scripts: readonly Script[];
  readonly migrations: LoadedMigrations;
  readonly input: SchemaInput;
  readonly schemaDatabase: SchemaDatabase;
  readonly queryFiles: readonly QueryFile[];
}

/** A file's queries as they were last built, and the schema that they were checked against. */
interface LastBuilt {
  built?: Awaited<ReturnType<typeof buildQueryFile>>;
  against?: SchemaDatabase;
}

/**
 * Builds the schema and checks each query against it, errors or not. Returns `undefined` if there
 * is no SQL, or the database cannot start.
 */
export async function checkSql(
  options: SqlOptions,
  context: StageContext,
): Promise<CheckedSql | undefined> {
  const report: Report = (diagnostic) => context.report(diagnostic);
  const backend = backendFor(options.dialect);
  const migrations = loadMigrations(options, context, backend.adaptMigration);
  const external = loadExternal(options, context);
  const takenPaths = new Set([...migrations.paths, ...external.paths]);
  const scripts = context
    .readAll(filesOption(options))
    .filter(({ path }) => !takenPaths.has(path))
    .map((file) =>
      context.memo(`sql script ${file.path}`, [file.text, options.dialect], () =>
        readScript(file, options.dialect),
      ),
    );
  if (scripts.length === 0 && migrations.ir.length === 0) return undefined;
  for (const script of scripts) script.diagnostics.forEach(report);

  const { definitions, seeds } = sortUnlabelled(scripts, options.dialect, report);
  const optionErrors = (await backend.checkOptions?.(options, context)) ?? [];
  optionErrors.forEach(report);
  if (optionErrors.length > 0) return undefined;
  const input: SchemaInput = {
    options,
    functions: declaredFunctions(options, report),
    external: external.statements,
    definitions,
    seeds,
    migrations: definitions.some((one) => verbOf(one) === 'CREATE') ? undefined : migrations,
  };
  const schemaDatabase = await currentSchema(input, context);
  schemaDatabase.diagnostics.forEach(report);
  if (input.migrations === undefined) {
    const texts = migrations.scripts.flatMap(({ path, text }) => [path, text]);
    const errors = await context.memo('sql migration syntax', [options.dialect, ...texts], () =>
      backend.checkMigrations?.(migrations.scripts, schemaDatabase.setup),
    );
    errors?.forEach(report);
  }

  const labelled = scripts.filter(({ queries }) => queries.length > 0);
  const built = await mapStatements(schemaDatabase, labelled, async (script) => {
    const { path } = script.file;
    const last = context.memo(`sql queries ${path}`, [script], (): LastBuilt => ({}));
    if (last.built && (last.against === schemaDatabase || context.mayLag?.(path)))
      return last.built;
    last.built = await buildQueryFile(script, schemaDatabase, options);
    last.against = schemaDatabase;
    return last.built;
  });
  for (const { diagnostics } of built) diagnostics.forEach(report);
  return { scripts, migrations, input, schemaDatabase, queryFiles: built.map(({ file }) => file) };
}

/** The last round's database if the schema is the same, or else a new one in its place. */
async function currentSchema(input: SchemaInput, context: StageContext): Promise<SchemaDatabase> {
  const last = context.memo(
    'sql schema',
    [],
    (): { key?: string; database?: SchemaDatabase } => ({}),
  );
  const key = schemaKey(input);
  if (last.database && last.key === key) return last.database;
  const database = await backendFor(input.options.dialect).open(input, context);
  last.database?.close?.();
  Object.assign(last, { key, database });
  return database;
}

function filesOption({ files }: SqlOptions): GlobOption {
  return files === undefined
    ? { patterns: DEFAULT_SQL_FILES }
    : { patterns: files, requiredAt: { config: ['sql', 'files'] } };
}

/**
 * A key that changes only with the schema, so that editing a query in watch mode does not rebuild
 * it.
 */
function schemaKey({ options, external, definitions, seeds, migrations }: SchemaInput): string {
  const statements = [...external, ...definitions, ...seeds].map((statement) => {
    const { file, comments, imports, start, end } = statement;
    const text = file.text.slice(Math.min(start, comments[0]?.start ?? start), end);
    return [placeOf(statement), text, [...imports]];
  });
  return JSON.stringify([options, statements, migrations?.scripts]);
}
