import type { SqlOptions } from '../config/sql-config.js';
import { isError } from '../diagnostics/diagnostic.js';
import { tableName, type DatabaseIr, type Table } from '../ir/database.js';
import { pascalCase } from '../ir/names.js';
import type { StageContext } from '../ir/stage-context.js';
import { checkSql } from './check-sql.js';
import { externalIr } from './load-external.js';
import { distinctFiles } from './queries/query-file.js';
import { unknownColumnErrors } from './types/column-settings.js';

/**
 * Reads the SQL files into the database IR. Returns `undefined` if there is no SQL, or the schema
 * has errors.
 */
export async function loadDatabase(
  options: SqlOptions,
  context: StageContext,
): Promise<DatabaseIr | undefined> {
  const checked = await checkSql(options, context);
  if (checked === undefined) return undefined;
  const { migrations, input, schemaDatabase } = checked;
  // Memos outlive a run only in watch mode, so a second round means that Tenon is watching.
  const rounds = context.memo('sql rounds', [], () => ({ count: 0 }));
  await schemaDatabase.finish?.(++rounds.count > 1 || context.expectsEdits === true);
  const queryFiles = distinctFiles(checked.queryFiles, context.report);
  if (schemaDatabase.diagnostics.some(isError)) return undefined;
  unknownColumnErrors(options, schemaDatabase.tables).forEach(context.report);
  return {
    dialect: options.dialect,
    foreignKeys: options.foreignKeys,
    setup: schemaDatabase.setup,
    migrations: migrations.ir,
    tables: numberNamesakes(schemaDatabase.tables),
    queryFiles,
    functions: input.functions,
    ...externalIr(input.external, options.dialect),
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
