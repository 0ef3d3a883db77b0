import type { Node } from 'libpg-query';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { CannotFollow } from '../infer/query-tree.js';
import type { Examined, Report } from '../schema-database.js';
import { misplacedSliceError, transactionWarning } from '../statement-diagnostics.js';
import { readDefinition } from '../text/definition.js';
import { applyEdits, editStatement, type Edit, type EditedText } from '../text/edited-text.js';
import { readMarks, type Placeholder } from '../text/placeholders.js';
import { placeOf, verbOf, type SourceStatement } from '../text/source-statement.js';
import { codeTokens } from '../text/tokenize.js';
import { unquote } from '../text/tokens.js';
import type { Catalog } from './catalog.js';
import { asSql, describedTypes } from './types/described-types.js';
import type { Description, EngineError } from './engine.js';
import { explainError } from './explain-error.js';
import { lowerStatement } from './lower/lower-query.js';
import { bodyOf, findAll, nameOf } from './nodes.js';
import { numberPlaceholders, type Numbered } from './number-placeholders.js';
import type { SchemaContext } from './schema-context.js';
import { expandColumns } from './expand-columns.js';
import { inferStatement } from '../infer/infer-statement.js';
import { ArgumentTypes } from './types/built-json.js';

const TRANSACTION_VERBS = /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT|SAVEPOINT|RELEASE)$/;
const UNTYPED_PARAMETER = /^42P(08|18)$/;

/**
 * Rewrites a labelled statement into plain PostgreSQL, and checks it by having PostgreSQL describe
 * it.
 */
export async function examineStatement(
  statement: SourceStatement,
  context: SchemaContext,
  report: Report,
): Promise<Examined | undefined> {
  const { catalog } = context;
  const numbered = numberPlaceholders(statement);
  if (!checkSupported(statement, numbered, report)) return undefined;
  const embedding = readMarks(statement, 'postgres').embeds.map(({ start, end, table }) => ({
    start,
    end,
    text: `${table.text}.*`,
    key: unquote(table),
  }));
  const others = [...embedding, ...(readDefinition(statement.tokens)?.edits ?? [])];
  const { text, answer, cast = [] } = await describe(statement, numbered, others, context);
  if ('code' in answer) {
    if (!context.isFollowOnError(answer))
      report(explainError(answer, statement, text, catalog, context.missingExtensions));
    return undefined;
  }

  const sql = text.text;
  const [node] = catalog.parse(sql) ?? [];
  const { reads, writes } = context.touched.of(node, sql);
  // A function that is called only for its side effect returns one `void` column, which is dropped.
  const columns = answer.columns.every(({ type }) => type === 'void') ? [] : answer.columns;
  const onlyReads = node
    ? 'SelectStmt' in node || 'VariableShowStmt' in node
    : verbOf(statement) === 'SELECT';
  const argumentTypes = new ArgumentTypes(sql);
  const tree = lower(
    node,
    sql,
    numbered.placeholders,
    catalog,
    columns.length < answer.columns.length,
    argumentTypes,
  );
  if (catalog.json && tree && !(tree instanceof CannotFollow) && /json/i.test(sql)) {
    try {
      // This run only collects the calls that inference will ask about.
      inferStatement(tree, catalog);
    } catch (error) {
      if (!(error instanceof CannotFollow)) throw error;
    }
    await argumentTypes.fetch(context);
  }
  const repeated = cast.filter((index) => castMayDiffer(answer.parameters[index], catalog));
  return {
    placeholders: numbered.placeholders,
    embeds: embedding.map((edit) => ({ key: edit.key, start: text.startOf(edit) })),
    tree,
    // The parser counts bytes.
    locate: (start) =>
      statement.locate(text.original(Buffer.from(sql).toString('utf8', 0, start).length)),
    columns: columns.map(({ name }) => name),
    types: describedTypes(answer, node, context),
    readOnly: onlyReads && writes.length === 0,
    reads,
    writes,
    hasEffect:
      findAll(node, 'LockingClause').length > 0 ||
      findAll(node, 'FuncCall').some(({ funcname }) =>
        catalog.functions.hasEffect(nameOf(funcname)),
      ),
    repeated,
    finish: async (stars) =>
      withOwnTests(await expandColumns(sql, stars, context), repeated, answer.parameters.length),
  };
}

function checkSupported(
  statement: SourceStatement,
  { misplaced }: Numbered,
  report: Report,
): boolean {
  for (const slice of misplaced) report(misplacedSliceError(statement, slice));
  if (TRANSACTION_VERBS.test(verbOf(statement))) report(transactionWarning(statement));
  const streams =
    verbOf(statement) === 'COPY' && statement.tokens.some(({ key }) => /^STD(IN|OUT)$/.test(key));
  if (streams) {
    const hint = 'To write many rows at once, insert from `unnest` of arrays.';
    report(
      errorAt('sql/refused', 'Tenon cannot stream the rows of a COPY.', placeOf(statement), hint),
    );
  }
  // Their rows depend on what the session has declared or prepared, so PostgreSQL describes none.
  const isUndescribed = /^(FETCH|EXECUTE)$/.test(verbOf(statement));
  if (isUndescribed) {
    const hint = 'Label the query itself. To read it from a cursor, call `iterate()` on it.';
    report(
      errorAt(
        'sql/refused',
        `The rows of ${verbOf(statement)} cannot be known when generating.`,
        placeOf(statement),
        hint,
      ),
    );
  }
  return misplaced.length === 0 && !streams && !isUndescribed;
}

/**
 * Describes the statement, adding casts where PostgreSQL cannot type a parameter, as for the first
 * `$1` in `$1 IS NULL OR name = $1`.
 */
async function describe(
  statement: SourceStatement,
  { edits, untyped }: Numbered,
  others: readonly Edit[],
  { describeCache }: SchemaContext,
): Promise<{ text: EditedText; answer: Description | EngineError; cast?: number[] }> {
  const attempt = async (
    respell: (edit: Edit, index: number) => string,
  ): ReturnType<typeof describe> => {
    const own = edits.map((edit) => {
      const index = untyped.get(edit);
      return index === undefined ? edit : { ...edit, text: respell(edit, index) };
    });
    const text = editStatement(statement, [...own, ...others]);
    return { text, answer: await describeCache.describe(text.text) };
  };
  const plain = await attempt(({ text }) => text);
  if (!('code' in plain.answer) || !UNTYPED_PARAMETER.test(plain.answer.code)) return plain;
  const isUsedElsewhere = (index: number): boolean =>
    edits.some((edit) => !untyped.has(edit) && Number(/\d+/.exec(edit.text)) === index + 1);
  const probe = await attempt(({ text }, index) =>
    isUsedElsewhere(index) ? ' NULL ' : `${text}::text`,
  );
  const { answer } = probe;
  if ('code' in answer) return probe;
  const typed = await attempt(
    ({ text }, index) => `${text}::${asSql(answer.parameters[index] ?? 'text')}`,
  );
  return { ...typed, cast: [...new Set(untyped.values())].filter(isUsedElsewhere) };
}

/**
 * Whether the cast of an optional filter could change what is compared. A parameter that meets a
 * `citext` outside the search path is text here, and may be a `citext` on the server.
 */
function castMayDiffer(type: string | undefined, { types, searchPath }: Catalog): boolean {
  return /^text(\[\])?$/.test(type ?? '') && types.hasExtensionTypeOutside(searchPath);
}

/** Gives the NULL tests of these parameters placeholders of their own, so that the server types the rest. */
function withOwnTests(sql: string, indexes: readonly number[], count: number): string {
  const tokens = codeTokens(sql, 'postgres');
  const edits = tokens.flatMap(({ kind, text, start, end }, at): Edit[] => {
    const position = kind === 'variable' ? indexes.indexOf(Number(text.slice(1)) - 1) : -1;
    const isTested = /^::text(\[\])?\s+IS\b/i.test(sql.slice(end)) && tokens[at + 1]?.key === '::';
    return position !== -1 && isTested ? [{ start, end, text: `$${count + position + 1}` }] : [];
  });
  return applyEdits(sql, edits).text;
}

function lower(
  node: Node | undefined,
  sql: string,
  placeholders: readonly Placeholder[],
  catalog: Catalog,
  givesNothing: boolean,
  { describer }: ArgumentTypes,
): Examined['tree'] {
  const hasStar = findAll(node, 'A_Star').length > 0;
  const tokens = hasStar ? codeTokens(sql, 'postgres') : [];
  try {
    const tree = lowerStatement(node, catalog, {
      parameter: (index) => ({
        kind: 'parameter',
        index,
        identity: placeholders[index]?.identity ?? '',
        list: false,
      }),
      describer,
      starAt(location) {
        const start = Buffer.from(sql).toString('utf8', 0, Math.max(location, 0)).length;
        const star = tokens.find((token) => token.start >= start && token.key === '*');
        // `TABLE name` parses as `SELECT *`, though its text has no star.
        return star && location >= 0 ? { start, end: star.end } : { start: -1, end: -1 };
      },
    });
    const isSelect = bodyOf(node, 'SelectStmt') !== undefined;
    return givesNothing && isSelect
      ? { kind: 'select', items: [], from: { kind: 'derived', query: tree } }
      : tree;
  } catch (error) {
    if (error instanceof CannotFollow) return error;
    throw error;
  }
}
