import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SchemaDatabase, Report, SchemaInput } from '../schema-database.js';
import { placeOf } from '../text/source-statement.js';
import { foldCase, isName, unquote } from '../text/tokens.js';
import { annotator } from '../types/annotated-type.js';
import { buildSchema } from './schema/build-schema.js';
import { Catalog } from './catalog.js';
import { describeTables } from './schema/describe-tables.js';
import { openEngine, type Engine } from './engine.js';
import { examineStatement } from './examine-statement.js';
import { SQLITE_JSON } from './built-json.js';

/** Loads the schema into real SQLite. */
export async function openSchema(input: SchemaInput): Promise<SchemaDatabase> {
  const { options, functions } = input;
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  for (const key of ['platform', 'searchPath'] as const) {
    if (options[key] === undefined) continue;
    const message = `\`sql.${key}\` is for PostgreSQL only.`;
    report(
      errorAt(
        'sql/postgres-only',
        message,
        { config: ['sql', key] },
        "Set `sql.dialect` to 'postgres', or remove this key.",
      ),
    );
  }
  const engine = await openEngine(functions);
  const schema = buildSchema(input, engine, report);
  engine.setWritePragmas(options.foreignKeys);
  const catalog = new Catalog(
    engine,
    schema.declarations,
    annotator(options, report),
    functions,
    options.typedJson ? SQLITE_JSON : undefined,
  );
  const context = { engine, catalog, schema, options };
  const tables = describeTables(context, report);
  if (options.foreignKeys && !diagnostics.some(isError)) checkSeeds(input, engine, report);
  return {
    setup: schema.setup,
    tables,
    diagnostics,
    dialect: catalog,
    isConcurrent: true,
    examine: (statement, reportOwn) => examineStatement(statement, context, reportOwn),
    close: () => engine.close(),
  };
}

/** Seeds may come in any order, so their foreign keys are checked once all have run. */
function checkSeeds({ seeds }: SchemaInput, engine: Engine, report: Report): void {
  if (seeds.length === 0) return;
  for (const { table, parent } of engine.tryRows(
    'SELECT DISTINCT "table", parent FROM pragma_foreign_key_check',
  )) {
    const seed = seeds.find(({ tokens }) =>
      tokens.some((token) => isName(token) && foldCase(unquote(token)) === foldCase(`${table}`)),
    );
    if (seed === undefined) continue;
    const message = `A seed row of \`${table}\` refers to a row that \`${parent}\` does not have.`;
    report(
      errorAt(
        'sql/foreign-key',
        message,
        placeOf(seed),
        'Seed that row too, or set `sql.foreignKeys` to false.',
      ),
    );
  }
}
