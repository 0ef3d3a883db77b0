import type { Position } from '../../ir/source.js';
import { inferStatement } from '../../sql/infer/infer-statement.js';
import { CannotFollow } from '../../sql/infer/query-tree.js';
import type { InferredValue } from '../../sql/infer/value.js';
import { UNKNOWN } from '../../sql/infer/value-types.js';
import { buildQueryFile } from '../../sql/queries/query-file.js';
import type { Examined } from '../../sql/schema-database.js';
import { spanOf, type SourceStatement } from '../../sql/text/source-statement.js';
import type { LabelledQuery, Script } from '../../sql/text/split-script.js';
import { findOutsideParens } from '../../sql/text/tokens.js';
import { placeKey, type Name } from './resolve.js';
import type { Schema } from './schema.js';

export interface InferredColumn {
  readonly value: InferredValue;
  /** Places the `start` of a cause. */
  readonly locate: (start: number) => Position;
}

/**
 * A column's value at one place, as `generate` infers it, with all that WHERE and the like prove.
 * There is none if the database refuses the statement.
 */
export async function inferColumn(
  { start = -1, isOutput }: Name,
  statement: SourceStatement,
  script: Script,
  { sql: { schemaDatabase, input } }: Schema,
): Promise<InferredColumn | undefined> {
  const labelled =
    script.queries.find(({ statements }) => statements.includes(statement)) ?? viewQuery(statement);
  if (labelled === undefined) return undefined;
  // Sort keys and lists of rows are rewritten first, so the whole query is built to see its trees.
  const trees: Examined[] = [];
  const examine: typeof schemaDatabase.examine = async (source, report) => {
    const examined = await schemaDatabase.examine(source, report);
    if (examined && source.start >= statement.start && source.start < statement.end)
      trees.push(examined);
    return examined;
  };
  const database = { ...schemaDatabase, examine };
  const built = await buildQueryFile({ ...script, queries: [labelled] }, database, input.options);
  const [query] = built.file.queries;
  const { tree, locate } = trees.at(-1) ?? {};
  if (!tree || tree instanceof CannotFollow || !locate) return undefined;

  const { bindings = [] } =
    query?.statements[Math.max(0, labelled.statements.indexOf(statement))] ?? {};
  const parameters = bindings.map(
    (binding) =>
      query?.parameters.find(({ key }) => key === binding) ?? { type: UNKNOWN, nullable: false },
  );
  const wanted = placeKey(statement.locate(start));
  let value: InferredValue | undefined;
  const note = (node: { start?: number | undefined }, own: InferredValue): void => {
    if (node.start !== undefined && placeKey(locate(node.start)) === wanted) value = own;
  };
  try {
    const observer = isOutput ? { item: note } : { column: note };
    const { columns } = inferStatement(tree, schemaDatabase.dialect, parameters, observer);
    // A result column also has what the database describes, and the user's `@column`.
    const isResult = labelled.statements.at(-1) === statement && query?.embeds === undefined;
    const result = query?.columns[columns.findIndex((column) => column.value === value)];
    if (value && isResult && result)
      value = { ...value, type: result.type, nullable: result.nullable };
  } catch (error) {
    if (!(error instanceof CannotFollow)) throw error;
  }
  return value && { value, locate };
}

function viewQuery(statement: SourceStatement): LabelledQuery | undefined {
  const body = viewBody(statement);
  const at = statement.locate(statement.start);
  return body === statement
    ? undefined
    : { label: 'view', mark: '', at, comments: [], start: body.start, statements: [body] };
}

/** The query of a CREATE VIEW. Any other statement is left as it is. */
function viewBody(statement: SourceStatement): SourceStatement {
  const isView = statement.tokens.slice(1, 5).some(({ key }) => key === 'VIEW');
  const as = findOutsideParens(statement.tokens, ({ key }) => key === 'AS');
  const tokens = statement.tokens.slice(as + 1);
  return isView && as !== -1 && tokens.length > 0
    ? { ...statement, ...spanOf(tokens), tokens }
    : statement;
}
