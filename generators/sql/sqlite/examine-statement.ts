import type { Parameter } from '../../ir/database.js';
import { CannotFollow, type Expr } from '../infer/query-tree.js';
import type { Star } from '../infer/scope.js';
import { storedType } from '../infer/value-types.js';
import type { Examined, Report } from '../schema-database.js';
import { misplacedSliceError, transactionWarning } from '../statement-diagnostics.js';
import { readDefinition } from '../text/definition.js';
import { applyEdits, type Edit } from '../text/edited-text.js';
import { readMarks, type Placeholder } from '../text/placeholders.js';
import { verbOf, type SourceStatement } from '../text/source-statement.js';
import { codeTokens } from '../text/tokenize.js';
import { hasKeys, quoteName, unquote } from '../text/tokens.js';
import { errorIn } from './schema/build-schema.js';
import type { Engine, Prepared, EngineError } from './engine.js';
import { explainError } from './explain-error.js';
import { reportStrings, tryFixingQuotes } from './fix-quotes.js';
import { insertColumns } from './insert-columns.js';
import { treeOf } from './lower/kept-trees.js';
import type { SchemaContext } from './schema-context.js';
import { baseTables, tablesRead } from './touched-tables.js';

const QUERY_VERBS = /^(SELECT|VALUES|WITH|INSERT|REPLACE|UPDATE|DELETE)$/;
const TRANSACTION_VERBS = /^(BEGIN|COMMIT|END|ROLLBACK|SAVEPOINT|RELEASE)$/;

/** Rewrites a labelled statement into plain SQLite, and checks it by preparing it. */
export async function examineStatement(
  statement: SourceStatement,
  context: SchemaContext,
  report: Report,
): Promise<Examined | undefined> {
  const { engine, catalog, schema } = context;
  const marks = readMarks(statement, 'sqlite');
  if (!checkSlices(statement, marks.placeholders, report)) return undefined;
  const { edits: listing, wholeRow } = insertColumns(
    statement,
    marks.placeholders,
    catalog,
    (name) => quoted(name, engine),
  );
  const placeholders = marks.placeholders.flatMap((one) =>
    one === wholeRow?.placeholder ? spread(one, wholeRow.count) : one,
  );
  const marking = marks.placeholders.map((one): Edit => {
    const count = one === wholeRow?.placeholder ? wholeRow.count : one.list === 'bare' ? 1 : 0;
    const text = count === 0 ? '?' : `(${Array(count).fill('?').join(', ')})`;
    return {
      start: one.start,
      end: one.end,
      text: /[\w$]/.test(statement.file.text[one.end] ?? '') ? `${text} ` : text,
    };
  });
  const embedding = marks.embeds.map(({ start, end, table }) => ({
    start,
    end,
    text: `${table.text}.*`,
    key: unquote(table),
  }));
  const edits = [
    ...listing,
    ...marking,
    ...embedding,
    ...(readDefinition(statement.tokens)?.edits ?? []),
  ];

  const tries: (Prepared | EngineError)[] = [];
  const attempt = tryFixingQuotes(statement, edits, (sql) => {
    const result = prepare(sql, statement, context);
    tries.push(result);
    return errorIn(result);
  });
  const prepared = tries.at(-1);
  if (prepared === undefined) return undefined;
  if ('message' in prepared) {
    const isFollowOnError =
      schema.isFollowOnError(prepared) || prepared.message.startsWith('foreign key mismatch');
    if (!isFollowOnError)
      report(explainError({ ...prepared, text: attempt.text }, statement, engine));
    return undefined;
  }
  reportStrings(statement, attempt, report);
  if (TRANSACTION_VERBS.test(verbOf(statement))) report(transactionWarning(statement));

  const sql = attempt.text.text;
  const offsets =
    placeholders.length === 0
      ? []
      : codeTokens(sql)
          .filter(({ text }) => text === '?')
          .map(({ start }) => start);
  const nodes = new Map(
    placeholders.map(({ identity, list }, index): [number, Expr] => [
      offsets[index] ?? -1,
      { kind: 'parameter', index, identity, list: list !== undefined },
    ]),
  );
  const hasTypes = placeholders.length > 0 || prepared.columns.length > 0;
  const untyped = hasTypes
    ? new CannotFollow(`what ${verbOf(statement)} takes and gives`)
    : undefined;
  return {
    placeholders,
    embeds: embedding.map((edit) => ({ key: edit.key, start: attempt.text.startOf(edit) })),
    tree:
      QUERY_VERBS.test(verbOf(statement)) && (hasTypes || sql.includes('*'))
        ? await treeOf(statement, sql, nodes)
        : untyped,
    locate: (start) => statement.locate(attempt.text.original(start)),
    columns: prepared.columns,
    readOnly: prepared.readOnly && !(verbOf(statement) === 'PRAGMA' && sql.includes('=')),
    hasEffect:
      (verbOf(statement) === 'PRAGMA' && /checkpoint|optimize|vacuum|shrink/i.test(sql)) ||
      statement.tokens.some(({ key }) => key === 'OPTIMIZE'),
    reads: tablesRead(prepared.reads, statement.tokens, catalog),
    writes: baseTables(prepared.writes, catalog),
    finish: (stars, parameters) =>
      finish(sql, stars, listEdits(offsets, placeholders, parameters), engine),
  };
}

/**
 * Some pragmas take effect as they are prepared, so the settings are restored for later statements.
 */
function prepare(
  sql: string,
  statement: SourceStatement,
  { engine, options }: SchemaContext,
): Prepared | EngineError {
  const result = engine.prepare(sql);
  if (verbOf(statement) === 'PRAGMA') engine.setWritePragmas(options.foreignKeys);
  return result;
}

function spread({ start, end }: Placeholder, count: number): Placeholder[] {
  return Array.from({ length: count }, (_, index) => ({
    start,
    end,
    identity: `at ${start} ${index}`,
  }));
}

function checkSlices(
  statement: SourceStatement,
  placeholders: readonly Placeholder[],
  report: Report,
): boolean {
  const { tokens } = statement;
  const misplaced = placeholders.filter(({ list, start }) => {
    const index = list === 'wrapped' ? tokens.findIndex((token) => token.start === start) : -1;
    return (
      index !== -1 && !(hasKeys(tokens, index - 2, 'IN', '(') && hasKeys(tokens, index + 6, ')'))
    );
  });
  for (const slice of misplaced) report(misplacedSliceError(statement, slice));
  return misplaced.length === 0;
}

/** A list is bound as one JSON array, so the SQL is the same for every length. */
function listEdits(
  offsets: readonly number[],
  placeholders: readonly Placeholder[],
  parameters: readonly Parameter[],
): Edit[] {
  return parameters.flatMap(({ type }, index) => {
    const start = offsets[index];
    const list = placeholders[index]?.list;
    // `+` drops the affinity of `value`, so that items compare as they would in `IN (a, b)`.
    const value = storedType(type).kind === 'bytes' ? 'unhex(value)' : '+value';
    return list && start !== undefined
      ? { start, end: start + 1, text: `SELECT ${value} FROM json_each(?)` }
      : [];
  });
}

function finish(
  sql: string,
  stars: readonly Star[],
  lists: readonly Edit[],
  engine: Engine,
): string {
  const written = stars.filter(({ span }) => span.start >= 0);
  const spelt = (aliased: boolean): Edit[] =>
    written.map(({ span, columns }) => {
      const names = columns.map(({ table, name }) => {
        const own = name === undefined ? '*' : quoted(name, engine);
        if (table === undefined) return own;
        return `${quoted(table, engine)}.${own}${aliased && name !== undefined ? ` AS ${own}` : ''}`;
      });
      // `SELECT*FROM` needs spaces once the star is gone.
      const gap = (at: number): string => (/\w/.test(sql[at] ?? '') ? ' ' : '');
      return { ...span, text: gap(span.start - 1) + names.join(', ') + gap(span.end) };
    });
  // ORDER BY treats the columns of `*` as aliases. Once they are listed, they may need an explicit
  // AS to stay unambiguous.
  for (const aliased of written.length === 0 ? [] : [false, true]) {
    const { text } = applyEdits(sql, [...lists, ...spelt(aliased)]);
    if (errorIn(engine.prepare(text)) === undefined) return text;
  }
  return applyEdits(sql, lists).text;
}

function quoted(name: string, engine: Engine): string {
  const isPlain =
    /^[A-Za-z_]\w*$/.test(name) && !/^(true|false)$/i.test(name) && !engine.isKeyword(name);
  return isPlain ? name : quoteName(name);
}
