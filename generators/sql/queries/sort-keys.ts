import { sortSlot } from '../../../runtime/database/sort-order.js';
import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Parameter, Query } from '../../ir/database.js';
import type { Position } from '../../ir/source.js';
import { literalsOf } from '../infer/value-types.js';
import type { Report } from '../schema-database.js';
import { commentLines } from '../text/description.js';
import { readMarks, type Placeholder } from '../text/placeholders.js';
import { rewriteStatement } from '../text/rewrite-statement.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import type { LabelledQuery } from '../text/split-script.js';
import { codeTokens } from '../text/tokenize.js';
import { isName, unquote } from '../text/tokens.js';
import { keyOf } from './row-keys.js';

export type BuildQuery = (labelled: LabelledQuery, report: Report) => Promise<Query | undefined>;

/** One `-- @order sort: title, b.published_at` comment. */
interface Order {
  readonly name: string;
  readonly parameter: string;
  /** Each key's SQL, by the value that chooses it. */
  readonly keys: ReadonlyMap<string, string>;
  readonly at: Position;
}

const EXAMPLE =
  'Write `-- @order sort: title, published_at` above the statement, and `ORDER BY :sort` in it.';
const ENDS_KEY = /^([,)]|ASC|DESC|NULLS|LIMIT|OFFSET|FETCH|FOR|ROWS|RANGE|GROUPS)$/;

function orderError(message: string, at: Position, hint = EXAMPLE): Diagnostic {
  return errorAt('sql/bad-order', message, at, hint);
}

/** Builds a query whose caller may choose its order. The database checks it with each key in place. */
export async function buildSorted(
  labelled: LabelledQuery,
  options: SqlOptions,
  report: Report,
  build: BuildQuery,
): Promise<Query | undefined> {
  const errors: Diagnostic[] = [];
  const orders = readOrders(labelled, options, errors);
  const places = labelled.statements.map((statement) => ({
    statement,
    placeholders: readMarks(statement, options.dialect).placeholders,
  }));
  for (const { statement, placeholders } of places) {
    for (const placeholder of placeholders) {
      const at = placeOf(statement, placeholder);
      const after = afterSortKey(statement, placeholder);
      if (!orders.some(({ name }) => name === placeholder.name)) {
        const message = 'A parameter is the same for every row, so ordering by it sorts nothing.';
        if (after !== undefined && errors.length === 0)
          report(warningAt('sql/constant-order', message, at, EXAMPLE));
      } else if (after === undefined)
        errors.push(
          orderError(
            `\`${placeholder.name}\` names a sort key, so it can only stand alone in an ORDER BY.`,
            at,
          ),
        );
      else if (after === 'ASC' || after === 'DESC')
        errors.push(
          orderError(
            `\`${placeholder.name}\` gives the direction too.`,
            at,
            `Remove ${after}. A leading \`-\` in its value means descending.`,
          ),
        );
    }
  }
  for (const { name, at } of orders) {
    if (!places.some(({ placeholders }) => placeholders.some((one) => one.name === name)))
      errors.push(orderError(`\`${labelled.label}\` has no parameter \`${name}\`.`, at));
  }
  errors.forEach(report);
  const [first] = orders;
  if (errors.length > 0) return undefined;
  if (first === undefined) return build(labelled, report);

  const firstKey = ({ keys }: Order): string => [...keys.values()][0] ?? '';
  const seen = new Set<string>();
  const variants: Query[] = [];
  for (const varied of orders) {
    for (const key of varied.keys.values()) {
      const statements = places.map(({ statement, placeholders }) => {
        const edits = placeholders.flatMap(({ name, start, end }) => {
          const order = orders.find((one) => one.name === name);
          return order
            ? {
                start,
                end,
                text: sortSlot(order.parameter, order === varied ? key : firstKey(order)),
              }
            : [];
        });
        return rewriteStatement(statement, edits, options.dialect);
      });
      const query = await build({ ...labelled, statements }, (diagnostic) => {
        if (seen.size < seen.add(diagnostic.message).size) report(diagnostic);
      });
      if (query === undefined) return undefined;
      const [slot, usual] = [
        sortSlot(varied.parameter, key),
        sortSlot(varied.parameter, firstKey(varied)),
      ];
      variants.push({
        ...query,
        statements: query.statements.map((one) => ({
          ...one,
          sql: one.sql.split(slot).join(usual),
        })),
      });
    }
  }
  // They differ only where a key needs the columns of a `*` to have aliases, which suits every key.
  const query = variants.reduce((best, one) =>
    (one.statements[0]?.sql.length ?? 0) > (best.statements[0]?.sql.length ?? 0) ? one : best,
  );
  if (query.kind !== 'read' || query.statements.length > 1) {
    report(
      orderError(
        'Only a single statement that reads can have `@order`.',
        first.at,
        'Sort in a read of its own.',
      ),
    );
    return undefined;
  }
  return {
    ...query,
    parameters: [...orders.map(parameterOf), ...query.parameters],
    order: Object.fromEntries(
      orders.map(({ parameter, keys }) => [parameter, Object.fromEntries(keys)]),
    ),
  };
}

function parameterOf({ parameter, keys }: Order): Parameter {
  const values = [...keys.keys()].flatMap((key) => [key, `-${key}`]);
  return { key: parameter, type: literalsOf(values), nullable: false, list: false };
}

function readOrders(
  labelled: LabelledQuery,
  { dialect, camelCase }: SqlOptions,
  errors: Diagnostic[],
): Order[] {
  const lines = [labelled, ...labelled.statements]
    .flatMap(({ comments }) => comments)
    .flatMap(commentLines);
  return lines.flatMap(({ text, start }): Order[] => {
    const at = labelled.statements[0]?.locate(start, text.length);
    if (!/^@order\s/.test(text) || at === undefined) return [];
    const [, name, list = ''] = /^@order\s+:?(\w+)\s*:(.*)$/.exec(text) ?? [];
    const keys = new Map<string, string>();
    for (const sql of list.split(',').map((part) => part.trim())) {
      const tokens = codeTokens(sql, dialect);
      const last = tokens.at(-1);
      const isColumn = tokens.every((token, index) =>
        index % 2 === 0 ? isName(token) : token.key === '.',
      );
      if (name === undefined || !isColumn || !isName(last)) {
        errors.push(
          orderError(
            '`@order` takes a parameter, a colon, and names of columns.',
            at,
            `${EXAMPLE} To sort by an expression, select it with an alias.`,
          ),
        );
        return [];
      }
      const key = keyOf(unquote(last), camelCase);
      // Two tables' columns of one name are told apart by their tables.
      keys.set(keys.has(key) ? sql : key, sql);
    }
    // An object lists integer keys first, and the first key is the one that the statement is written with.
    return name === undefined
      ? []
      : [
          {
            name,
            parameter: keyOf(name, camelCase),
            keys: new Map(Object.entries(Object.fromEntries(keys))),
            at,
          },
        ];
  });
}

/** The keyword after a placeholder that is a whole key of an ORDER BY; nothing if it is not one. */
function afterSortKey(
  { tokens }: SourceStatement,
  { start, end }: Placeholder,
): string | undefined {
  const first = tokens.findIndex((token) => token.start === start);
  const next = tokens.find((token) => token.start >= end);
  if ((next && !ENDS_KEY.test(next.key)) || !/^(BY|,)$/.test(tokens[first - 1]?.key ?? ''))
    return undefined;
  let depth = 0;
  for (let index = first - 1; index >= 0 && depth >= 0; index--) {
    const key = tokens[index]?.key ?? '';
    if (key === ')' || key === ']') depth++;
    else if (key === '(' || key === '[') depth--;
    else if (depth === 0 && /^(BY|SELECT|LIMIT|SET|RETURNING)$/.test(key))
      return key === 'BY' && tokens[index - 1]?.key === 'ORDER' ? (next?.key ?? '') : undefined;
  }
  return undefined;
}
