import type { Node } from 'libpg-query';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { ValueType } from '../../ir/database.js';
import { CannotFollow } from '../infer/query-tree.js';
import type { Examined, Report } from '../judge.js';
import { readDefinition } from '../text/definition.js';
import { editStatement, type Edit, type EditedText } from '../text/edited-text.js';
import { readMarks, type Placeholder } from '../text/placeholders.js';
import { placeOf, verbOf, type SourceStatement } from '../text/source-statement.js';
import { codeTokens } from '../text/tokenize.js';
import { quoteName, unquote } from '../text/tokens.js';
import type { Catalog } from './catalog.js';
import { describedTypes } from './described-types.js';
import type { Description, Refusal } from './engine.js';
import { explainRefusal } from './explain-refusal.js';
import { lowerStatement } from './lower-query.js';
import { bodyOf, findAll } from './nodes.js';
import { numberPlaceholders, type Numbered } from './number-placeholders.js';
import type { Oracle } from './oracle.js';
import { spellOut } from './spell-out.js';
import type { TouchedTables } from './touched-tables.js';

/** The parts of an opened schema. */
export interface Workbench {
  readonly oracle: Oracle;
  readonly catalog: Catalog;
  readonly touched: TouchedTables;
  /** Applies what `sql.types` says of a PostgreSQL type, unless the value has a type of the user's. */
  withDefault(typeName: string, type: ValueType): ValueType;
  /** Whether a word needs quotes to be a name. */
  isReserved(word: string): boolean;
  /** Whether a refusal only follows from an error that has been reported. */
  isEcho(refusal: Refusal): boolean;
}

const TRANSACTION_VERBS = /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT|SAVEPOINT|RELEASE)$/;
const UNTYPED_PARAMETER = /^42P(08|18)$/;

/** Rewrites a labelled statement into plain PostgreSQL, and has PostgreSQL judge it. */
export async function examineStatement(
  statement: SourceStatement,
  bench: Workbench,
  report: Report,
): Promise<Examined | undefined> {
  const { catalog } = bench;
  const numbered = numberPlaceholders(statement);
  if (!checkForm(statement, numbered, report)) return undefined;
  const embedding = readMarks(statement, 'postgres').embeds.map(({ start, end, table }) => ({
    start,
    end,
    text: `${table.text}.*`,
    key: unquote(table),
  }));
  const others = [...embedding, ...(readDefinition(statement.tokens)?.edits ?? [])];
  const { text, answer } = await describe(statement, numbered, others, bench);
  if ('code' in answer) {
    if (!bench.isEcho(answer)) report(explainRefusal(answer, statement, text, catalog));
    return undefined;
  }

  const sql = text.text;
  const [node] = catalog.parse(sql) ?? [];
  const { reads, writes } = bench.touched.of(node, sql);
  // A function that is called for its effect gives one column of nothing.
  const columns = answer.columns.every(({ type }) => type === 'void') ? [] : answer.columns;
  const onlyReads = node
    ? 'SelectStmt' in node || 'VariableShowStmt' in node
    : verbOf(statement) === 'SELECT';
  return {
    placeholders: numbered.placeholders,
    embeds: embedding.map((edit) => ({ key: edit.key, start: text.startOf(edit) })),
    tree: lower(node, sql, numbered.placeholders, catalog, columns.length < answer.columns.length),
    columns: columns.map(({ name }) => name),
    types: describedTypes(answer, node, bench),
    readOnly: onlyReads && writes.length === 0,
    reads,
    writes,
    finish: (stars) => spellOut(sql, stars, bench),
  };
}

function checkForm(statement: SourceStatement, { misplaced }: Numbered, report: Report): boolean {
  for (const slice of misplaced) {
    const message = '`sqlc.slice` must be all that the parentheses of an IN hold.';
    const hint = 'Write `x IN (sqlc.slice(name))`.';
    report(errorAt('sql/list-parameter', message, placeOf(statement, slice), hint));
  }
  if (TRANSACTION_VERBS.test(verbOf(statement))) {
    const message = 'Tenon does not know of a transaction that a statement starts or ends.';
    const hint = 'Use `db.transaction`, or a group.';
    report(warningAt('sql/transaction-statement', message, placeOf(statement), hint));
  }
  const streams =
    verbOf(statement) === 'COPY' && statement.tokens.some(({ key }) => /^STD(IN|OUT)$/.test(key));
  if (streams) {
    const hint = 'To write many rows at once, insert from `unnest` of arrays.';
    report(
      errorAt('sql/refused', 'Tenon cannot stream the rows of a COPY.', placeOf(statement), hint),
    );
  }
  return misplaced.length === 0 && !streams;
}

/** In `$1 IS NULL OR name = $1`, PostgreSQL needs a cast at the first place. Tenon adds it. */
async function describe(
  statement: SourceStatement,
  { edits, untyped }: Numbered,
  others: readonly Edit[],
  { oracle }: Workbench,
): Promise<{ text: EditedText; answer: Description | Refusal }> {
  const attempt = async (
    respell: (edit: Edit, index: number) => string,
  ): ReturnType<typeof describe> => {
    const own = edits.map((edit) => {
      const index = untyped.get(edit);
      return index === undefined ? edit : { ...edit, text: respell(edit, index) };
    });
    const text = editStatement(statement, [...own, ...others]);
    return { text, answer: await oracle.describe(text.text) };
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
  return attempt(({ text }, index) => `${text}::${asSql(answer.parameters[index] ?? 'text')}`);
}

function asSql(typeName: string): string {
  return typeName.replace(/[^.[\]]+/g, (name) =>
    /^[a-z_][a-z\d_]*$/.test(name) ? name : quoteName(name),
  );
}

function lower(
  node: Node | undefined,
  sql: string,
  placeholders: readonly Placeholder[],
  catalog: Catalog,
  givesNothing: boolean,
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
      starAt(location) {
        const start = Buffer.from(sql).toString('utf8', 0, Math.max(location, 0)).length;
        const star = tokens.find((token) => token.start >= start && token.key === '*');
        // `TABLE name` has a star that the text does not.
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
