import { DEFAULT_SQL_FILES, type SqlOptions } from '../config/sql-config.js';
import { isError } from '../diagnostics/diagnostic.js';
import { tableName, type DatabaseIr, type Table } from '../ir/database.js';
import type { GlobOption, StageContext } from '../ir/stage-context.js';
import { backendFor } from './choose-backend.js';
import type { Report, SchemaInput } from './schema-database.js';
import { mapStatements } from './map-statements.js';
import { loadMigrations } from './migrations/index.js';
import { buildQueryFile, distinctFiles } from './queries/query-file.js';
import { readScript } from './read-script.js';
import { sortUnlabelled } from './sort-unlabelled.js';
import { placeOf, verbOf } from './text/source-statement.js';
import { declaredFunctions } from './types/declared-functions.js';
import { pascalCase } from '../ir/names.js';
import { externalIr, loadExternal } from './load-external.js';
import { unknownColumnErrors } from './types/column-settings.js';

/**
 * Reads the SQL files into the database IR. Returns `undefined` if there is no SQL, or the schema
 * has errors.
 */
export async function loadDatabase(
  options: SqlOptions,
  context: StageContext,
): Promise<DatabaseIr | undefined> {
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
  const schemaDatabase = await context.memo('sql schema', [schemaKey(input)], () =>
    backend.open(input, context),
  );
  schemaDatabase.diagnostics.forEach(report);
  if (input.migrations === undefined) {
    const texts = migrations.scripts.flatMap(({ path, text }) => [path, text]);
    const errors = await context.memo('sql migration syntax', [options.dialect, ...texts], () =>
      backend.checkMigrations?.(migrations.scripts, schemaDatabase.setup),
    );
    errors?.forEach(report);
  }

  const labelled = scripts.filter(({ queries }) => queries.length > 0);
  const built = await mapStatements(schemaDatabase, labelled, (script) =>
    context.memo(`sql queries ${script.file.path}`, [script, schemaDatabase], () =>
      buildQueryFile(script, schemaDatabase, options),
    ),
  );
  for (const { diagnostics } of built) diagnostics.forEach(report);
  // Memos outlive a run only in watch mode, so a second round means that Tenon is watching.
  const rounds = context.memo('sql rounds', [], () => ({ count: 0 }));
  await schemaDatabase.finish?.(++rounds.count > 1);
  const queryFiles = distinctFiles(
    built.map(({ file }) => file),
    report,
  );
  if (schemaDatabase.diagnostics.some(isError)) return undefined;
  unknownColumnErrors(options, schemaDatabase.tables).forEach(report);
  return {
    dialect: options.dialect,
    foreignKeys: options.foreignKeys,
    setup: schemaDatabase.setup,
    migrations: migrations.ir,
    tables: numberNamesakes(schemaDatabase.tables),
    queryFiles,
    functions: input.functions,
    ...externalIr(external.statements, options.dialect),
    ...schemaDatabase.extras,
    ...(!options.migrate && { migrate: false }),
    ...(options.typedKysely && { typedKysely: true }),
  };
}

/** Tells apart tables whose row types would share a name. One outside `public` gives way. */
function numberNamesakes(tables: readonly Table[]): Table[] {
  const stemOf = (table: Table): string => pascalCase(tableName(table));
  const stems = new Set(tables.map(stemOf));
  const taken = new Set<string>();
  const numbers = new Map<Table, number>();
  for (const table of tables.toSorted((a, b) => Number(!!a.schema) - Number(!!b.schema))) {
    let name = stemOf(table);
    for (let number = 2; taken.has(name) || (numbers.has(table) && stems.has(name)); number++) {
      numbers.set(table, number);
      name = `${stemOf(table)}${number}`;
    }
    taken.add(name);
  }
  return tables.map((table) => {
    const namesake = numbers.get(table);
    return namesake === undefined ? table : { ...table, namesake };
  });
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
