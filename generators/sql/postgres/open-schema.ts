import type * as LibpgQuery from 'libpg-query';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SetupStatement } from '../../ir/database.js';
import type { BackendContext } from '../backend.js';
import type { SchemaDatabase, Report, SchemaInput } from '../schema-database.js';
import { plainText } from '../text/plain-statements.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import { isName } from '../text/tokens.js';
import { Catalog } from './catalog.js';
import { columnTyper, defaultTypes } from './types/column-types.js';
import { describeTables } from './schema/describe-tables.js';
import { examineStatement } from './examine-statement.js';
import { explainError, subjectOf } from './explain-error.js';
import type { Parse } from './nodes.js';
import { DescribeCache } from './describe-cache.js';
import { Packages } from './packages.js';
import { resolveGivenType } from './types/resolve-given-type.js';
import type { SchemaContext } from './schema-context.js';
import { Origins, schemaSource } from './schema/schema-source.js';
import { exactName, TouchedTables } from './touched-tables.js';
import { TypeMap } from './types/type-map.js';

/** Loads the schema into PGlite, unless an earlier run has cached the results. */
export async function openSchema(
  input: SchemaInput,
  { root, cache }: BackendContext,
): Promise<SchemaDatabase> {
  const { options } = input;
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  const packages = new Packages(root);
  const source = schemaSource(input);
  const describeCache = new DescribeCache(source.batches, packages, cache);
  const [schema, parser] = await Promise.all([describeCache.schema(), packages.parser()]);
  const parse = parseWith(parser);
  const origins = new Origins(source, schema);
  const types = new TypeMap(schema.catalog.types, parse);
  const catalog = new Catalog(
    schema.catalog,
    types,
    columnTyper(types, origins, options.types, report),
    parse,
  );

  const refused = schema.engineErrors.flatMap((engineError) => {
    const statement = source.statements[engineError.step];
    return statement ? { engineError, statement, makes: madeBy(statement) } : [];
  });
  const context: SchemaContext = {
    describeCache,
    catalog,
    touched: new TouchedTables(catalog),
    withDefault: defaultTypes(types, options.types),
    isReserved: (word) => (parser.scanSync(word).tokens[0]?.keywordKind ?? 0) > COLUMN_NAME_KEYWORD,
    isFollowOnError: (engineError) =>
      /does not exist$/.test(engineError.message) &&
      refused.some(
        (one) =>
          one.engineError !== engineError &&
          one.makes.includes(subjectOf(engineError).split('.').at(-1) ?? ''),
      ),
  };
  const causes = refused.filter(({ engineError }) => !context.isFollowOnError(engineError));
  // When tables refer to each other, every error looks like a consequence of another, so all are
  // reported.
  for (const { engineError, statement } of causes.length > 0 ? causes : refused) {
    report(explainError(engineError, statement, plainText(statement, 'postgres'), catalog));
  }

  const [seeds, definitions] = [new Set(input.seeds), new Set(input.definitions)];
  const setup = schema.ran.flatMap((step): SetupStatement[] => {
    const statement = source.statements[step];
    if (!statement || !(seeds.has(statement) || definitions.has(statement))) return [];
    const { text: sql } = plainText(statement, 'postgres');
    return [{ kind: seeds.has(statement) ? 'seed' : 'schema', sql, at: placeOf(statement) }];
  });
  return {
    setup,
    tables: describeTables(context, origins, options.camelCase),
    diagnostics,
    dialect: catalog,
    selectsHaveEffects: true,
    resolveType: resolveGivenType,
    examine: (statement, reportOwn) => examineStatement(statement, context, reportOwn),
    finish: (isWatching) => describeCache.finish(isWatching),
  };
}

/** Keywords up to this class can name a column without quotes. */
const COLUMN_NAME_KEYWORD = 2;

function parseWith(parser: typeof LibpgQuery): Parse {
  return (sql) => {
    try {
      return parser.parseSync(sql).stmts?.flatMap(({ stmt }) => stmt ?? []);
    } catch {
      // PGlite has accepted the text, and may be of a later PostgreSQL than the parser.
      return undefined;
    }
  };
}

/** The names that this statement would have created, and that are missing because it failed. */
function madeBy({ tokens }: SourceStatement): string[] {
  const verb = tokens[0]?.key;
  if (verb === 'ALTER')
    return tokens
      .filter((_, index) => /^(ADD|COLUMN|TO|EXISTS)$/.test(tokens[index - 1]?.key ?? ''))
      .map(exactName);
  const end = tokens.findIndex(({ key }) => /^(\(|AS|ON|PARTITION|BEFORE|AFTER)$/.test(key));
  return /^CRE/.test(verb ?? '')
    ? tokens
        .slice(2, end === -1 ? 8 : end)
        .filter(isName)
        .map(exactName)
    : [];
}
