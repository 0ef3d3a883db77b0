import type * as LibpgQuery from 'libpg-query';
import { warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SetupStatement } from '../../ir/database.js';
import type { BackendContext } from '../backend.js';
import type { SchemaDatabase, Report, SchemaInput } from '../schema-database.js';
import { plainText } from '../text/plain-statements.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import { isName, quoteString } from '../text/tokens.js';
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
import { readDefinition } from '../text/definition.js';
import type { LoadedSchema } from './schema/load-schema.js';
import { SUPABASE_SEARCH_PATH } from './schema/supabase.js';
import { postgresJson } from './types/built-json.js';
import { compareText } from '../../ir/names.js';
import type { Token } from '../text/tokenize.js';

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
  const searchPath = options.searchPath ?? (options.platform && SUPABASE_SEARCH_PATH);
  const describeCache = new DescribeCache(
    source.batches,
    searchPath ?? ['public'],
    packages,
    cache,
  );
  const [schema, parser] = await Promise.all([describeCache.schema(), packages.parser()]);
  const parse = parseWith(parser);
  const origins = new Origins(source, schema);
  const types = new TypeMap(schema.catalog.types, parse);
  const withDefault = defaultTypes(types, options.types);
  const catalog = new Catalog(
    schema.catalog,
    types,
    columnTyper(types, origins, options, report),
    parse,
    options.typedJson ? postgresJson(types, withDefault, options.camelCase) : undefined,
  );

  const refused = schema.engineErrors.flatMap((engineError) => {
    const statement = source.statements[engineError.step];
    return statement ? { engineError, statement, makes: madeBy(statement) } : [];
  });
  const context: SchemaContext = {
    describeCache,
    catalog,
    touched: new TouchedTables(catalog),
    missingExtensions: schema.missingExtensions,
    withDefault,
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

  standInWarnings(schema, source.statements).forEach(report);

  const [seeds, definitions] = [new Set(input.seeds), new Set(input.definitions)];
  const setup = schema.ran.flatMap((step): SetupStatement[] => {
    const statement = source.statements[step];
    if (!statement || !(seeds.has(statement) || definitions.has(statement))) return [];
    const { text } = plainText(statement, 'postgres');
    const sql = schema.skipped.includes(step)
      ? whereAvailable(text, schema.missingExtensions)
      : text;
    return [{ kind: seeds.has(statement) ? 'seed' : 'schema', sql, at: placeOf(statement) }];
  });
  return {
    setup,
    tables: describeTables(context, origins, options.camelCase),
    extras: {
      ...(searchPath && { searchPath }),
      ...(input.migrations === undefined && { fingerprints: schema.fingerprints }),
      enums: schema.catalog.types
        .filter(({ labels }) => labels.length > 0)
        .map(({ name, labels }) => ({ name, labels }))
        .sort((a, b) => compareText(a.name, b.name)),
    },
    diagnostics,
    dialect: catalog,
    selectsHaveEffects: true,
    resolveType: resolveGivenType,
    examine: (statement, reportOwn) => examineStatement(statement, context, reportOwn),
    finish: (isWatching) => describeCache.finish(isWatching),
  };
}

/** Makes a statement that needs an extension run only on a server that has it, and so not on PGlite. */
function whereAvailable(sql: string, missing: readonly string[]): string {
  const named = missing.filter(
    (name) => /^\w+\s+(ON\s+)?EXTENSION\b/i.test(sql) && sql.split(/[\s"]+/).includes(name),
  );
  const names = (named.length > 0 ? named : missing).map(quoteString).join(', ');
  const test = `ARRAY[${names}]::name[] <@ ARRAY(SELECT name FROM pg_available_extensions)`;
  return `DO $tenon$ BEGIN IF ${test} THEN EXECUTE $statement$${sql}\n$statement$; END IF; END $tenon$`;
}

/** Tells of the tables and views that lack something for want of an extension. */
function standInWarnings(
  { skipped, guessedTypes, missingExtensions }: LoadedSchema,
  statements: readonly SourceStatement[],
): Diagnostic[] {
  const lacking = `an extension that PGlite lacks (${missingExtensions.join(', ')})`;
  const hint = 'Check its names, or declare what it uses in a file of `sql.external`.';
  const leftOut = skipped.flatMap((step) => {
    const statement = statements[step];
    const { verb, object = '', target } = (statement && readDefinition(statement.tokens)) ?? {};
    if (!statement || !target || verb !== 'CREATE' || !/TABLE|VIEW/.test(object)) return [];
    return warningAt(
      'sql/missing-extension',
      `\`${target.name}\` seems to need ${lacking}, so it is left out.`,
      placeOf(statement),
      hint,
    );
  });
  const guessed = guessedTypes.flatMap((type) => {
    const isType = (token: Token): boolean => isName(token) && exactName(token) === type;
    const statement = statements.find(({ tokens }) => tokens.some(isType));
    const message = `The type \`${type}\` is taken to come from ${lacking}, and is read as text.`;
    return statement
      ? warningAt(
          'sql/missing-extension',
          message,
          placeOf(statement, statement.tokens.find(isType)),
          hint,
        )
      : [];
  });
  return [...leftOut, ...guessed];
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
