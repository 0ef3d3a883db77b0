import type * as LibpgQuery from 'libpg-query';
import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SetupStatement } from '../../ir/database.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { Judge, Report, SchemaInput } from '../judge.js';
import { plainText } from '../text/plain-statements.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import { isName } from '../text/tokens.js';
import { Catalog } from './catalog.js';
import { columnTyper, defaultTypes } from './column-types.js';
import { describeTables } from './describe-tables.js';
import { examineStatement, type Workbench } from './examine-statement.js';
import { explainRefusal, subjectOf } from './explain-refusal.js';
import type { Parse } from './nodes.js';
import { Oracle } from './oracle.js';
import { Packages } from './packages.js';
import { resolveGivenType } from './resolve-given-type.js';
import { Origins, schemaSource } from './schema-source.js';
import { exactName, TouchedTables } from './touched-tables.js';
import { TypeMap } from './type-map.js';

/** What keeps PostgreSQL from being judged at all. */
export function checkPostgres(options: SqlOptions, root: string): Diagnostic[] {
  const { missing } = new Packages(root);
  const sqliteOnly = (key: string, hint: string): Diagnostic =>
    errorAt(
      'sql/sqlite-only',
      `\`sql.${key}\` is for SQLite only.`,
      { config: ['sql', key] },
      hint,
    );
  const message = `PostgreSQL needs ${missing.map((name) => `\`${name}\``).join(' and ')}, which ${missing.length > 1 ? 'are' : 'is'} not installed.`;
  const hint = `Run \`npm install --save-dev ${missing.join(' ')}\`.`;
  return [
    missing.length > 0 &&
      errorAt('sql/missing-package', message, { config: ['sql', 'dialect'] }, hint),
    Object.keys(options.functions).length > 0 &&
      sqliteOnly('functions', 'Write CREATE FUNCTION in the schema.'),
    !options.foreignKeys &&
      sqliteOnly('foreignKeys', 'PostgreSQL always enforces them. Remove this key.'),
  ].filter((diagnostic) => diagnostic !== false);
}

/** Loads the schema into PGlite, unless its answers are known from an earlier run. */
export async function openPostgresJudge(
  input: SchemaInput,
  { root, cache }: Pick<StageContext, 'root' | 'cache'>,
): Promise<Judge> {
  const { options } = input;
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  const packages = new Packages(root);
  const source = schemaSource(input);
  const oracle = new Oracle(source.batches, packages, cache);
  const [schema, parser] = await Promise.all([oracle.schema(), packages.parser()]);
  const parse = parseWith(parser);
  const origins = new Origins(source, schema);
  const types = new TypeMap(schema.catalog.types, parse);
  const catalog = new Catalog(
    schema.catalog,
    types,
    columnTyper(types, origins, options.types, report),
    parse,
  );

  const refused = schema.refusals.flatMap((refusal) => {
    const statement = source.statements[refusal.step];
    return statement ? { refusal, statement, makes: madeBy(statement) } : [];
  });
  const bench: Workbench = {
    oracle,
    catalog,
    touched: new TouchedTables(catalog),
    withDefault: defaultTypes(types, options.types),
    isReserved: (word) => (parser.scanSync(word).tokens[0]?.keywordKind ?? 0) > COLUMN_NAME_KEYWORD,
    isEcho: (refusal) =>
      /does not exist$/.test(refusal.message) &&
      refused.some(
        (one) =>
          one.refusal !== refusal && one.makes.includes(subjectOf(refusal).split('.').at(-1) ?? ''),
      ),
  };
  const causes = refused.filter(({ refusal }) => !bench.isEcho(refusal));
  // Tables that refer to each other all fail for the lack of another.
  for (const { refusal, statement } of causes.length > 0 ? causes : refused) {
    report(explainRefusal(refusal, statement, plainText(statement, 'postgres'), catalog));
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
    tables: describeTables(bench, origins, options.camelCase),
    diagnostics,
    dialect: catalog,
    resolveType: resolveGivenType,
    examine: (statement, reportOwn) => examineStatement(statement, bench, reportOwn),
    finish: (isWatching) => oracle.finish(isWatching),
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

/** The names that may be missing because this statement failed: those before its details. */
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
