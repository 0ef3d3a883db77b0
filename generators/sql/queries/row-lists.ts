import { rulesOf } from '../../ir/dialects.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { Parameter, Query, Statement } from '../../ir/database.js';
import { storedType, UNKNOWN } from '../infer/value-types.js';
import type { Report, SchemaDatabase } from '../schema-database.js';
import type { Edit } from '../text/edited-text.js';
import { readMarks, type Placeholder } from '../text/placeholders.js';
import { rewriteStatement } from '../text/rewrite-statement.js';
import type { SourceStatement } from '../text/source-statement.js';
import type { LabelledQuery } from '../text/split-script.js';
import { closingParen, hasKeys, listItems } from '../text/tokens.js';
import { buildQuery } from './build-query.js';
import { keyOf } from './row-keys.js';

/** The parameter of `(a, b) IN :keys`. */
interface RowList {
  readonly key: string;
  /** The names of the parameters that stand for one row's values, and for the list in a NULL test. */
  readonly parts: readonly string[];
  readonly test: string;
}

/**
 * Builds a query that may have lists of rows. It is typed as if each list were one row of plain
 * parameters. That row is then replaced by a subquery over the whole list.
 */
export async function buildWithRowLists(
  labelled: LabelledQuery,
  schemaDatabase: SchemaDatabase,
  options: SqlOptions,
  report: Report,
): Promise<Query | undefined> {
  const { dialect, camelCase } = options;
  const marked = labelled.statements.map((statement) => ({
    statement,
    placeholders: readMarks(statement, dialect).placeholders,
  }));
  const lists = new Map<string, RowList>();
  for (const { statement, placeholders } of marked) {
    for (const placeholder of placeholders) {
      const length = rowWidth(statement, placeholder);
      if (length < 2 || lists.has(placeholder.identity)) continue;
      const stem = `tenonrows${lists.size}`;
      lists.set(placeholder.identity, {
        key: keyOf(
          placeholder.name ?? `rows${lists.size > 0 ? `_${lists.size + 1}` : ''}`,
          camelCase,
        ),
        parts: Array.from({ length }, (_, index) => keyOf(`${stem}part${index}`, camelCase)),
        test: keyOf(`${stem}test`, camelCase),
      });
    }
  }
  if (lists.size === 0) return buildQuery(labelled, schemaDatabase, options, report);

  const statements = marked.map(({ statement, placeholders }) => {
    const edits = placeholders.flatMap((placeholder): Edit[] => {
      const { start, end, identity, whole, list: form } = placeholder;
      const list = lists.get(identity);
      if (list === undefined) return [];
      if (whole) return [{ start, end, text: `CAST(:${list.test} AS TEXT)` }];
      const row = `${rulesOf(dialect).rowListPrefix}(${list.parts.map((part) => `:${part}`).join(', ')})`;
      const text = `/*${list.test}*/${row}/*end*/`;
      return [{ start, end, text: form === 'wrapped' ? text : `(${text})` }];
    });
    return rewriteStatement(statement, edits, dialect);
  });
  let query = await buildQuery({ ...labelled, statements }, schemaDatabase, options, report);
  if (query === undefined) return undefined;

  const sqlTypes = new Map<string | undefined, string | undefined>();
  for (const statement of rulesOf(dialect).hasArrays ? statements : []) {
    const examined = await schemaDatabase.examine(statement, () => undefined);
    examined?.placeholders.forEach(({ name }, index) =>
      sqlTypes.set(name, examined.types?.parameter(index, undefined).sqlType),
    );
  }
  for (const list of lists.values())
    query = withList(query, list, rulesOf(dialect).hasArrays ? sqlTypes : undefined);
  return query;
}

function withList(
  query: Query,
  { key, parts: names, test }: RowList,
  sqlTypes: ReadonlyMap<string | undefined, string | undefined> | undefined,
): Query {
  const parts = names
    .flatMap((name) => query.parameters.filter((one) => one.key === name))
    .map(({ type, nullable }) => ({ type, nullable }));
  const isOptional = query.parameters.some((one) => one.key === test);
  const parameter: Parameter = {
    key,
    type: UNKNOWN,
    nullable: false,
    list: true,
    parts,
    ...(isOptional && { optional: true }),
  };

  function subquery(row: string): string {
    if (sqlTypes) {
      const arrays = (row.match(/\$\d+/g) ?? []).map(
        (number, index) => `${number}::${sqlTypes.get(names[index])}[]`,
      );
      return `SELECT * FROM unnest(${arrays.join(', ')})`;
    }
    const values = parts.map(({ type }, index) =>
      storedType(type).kind === 'bytes' ? `unhex(value ->> ${index})` : `value ->> ${index}`,
    );
    return `SELECT ${values.join(', ')} FROM json_each(?)`;
  }
  // SQLite is given all the rows as one JSON array, and PostgreSQL an array for each column.
  function binding(name: string): string[] {
    const position = names.indexOf(name);
    if (position === -1) return [name === test ? `${key}?` : name];
    return sqlTypes ? [`${key}[${position}]`] : position === 0 ? [key] : [];
  }
  return {
    ...query,
    parameters: query.parameters.flatMap((one) =>
      one.key === names[0] ? parameter : one.key === test || names.includes(one.key) ? [] : one,
    ),
    statements: query.statements.map(({ sql, bindings }): Statement => ({
      sql: sql.replace(new RegExp(`/\\*${test}\\*/.*?/\\*end\\*/`, 'g'), subquery),
      bindings: bindings.flatMap(binding),
    })),
  };
}

/** How many values the row before a list's IN has; 0 if no row stands there. */
function rowWidth({ tokens }: SourceStatement, { list, start }: Placeholder): number {
  if (list === undefined) return 0;
  let close = tokens.findIndex((token) => token.start === start) - (list === 'wrapped' ? 3 : 2);
  if (hasKeys(tokens, close, 'NOT')) close--;
  if (!hasKeys(tokens, close, ')')) return 0;
  const open = tokens.findIndex(
    ({ key }, index) => key === '(' && closingParen(tokens, index) === close,
  );
  // After any other word, the parentheses are a function's.
  const isRow = /^(WHERE|AND|OR|NOT|ON|HAVING|WHEN|THEN|ELSE|SELECT|ROW|[(,])$/.test(
    tokens[open - 1]?.key ?? '',
  );
  return isRow && !hasKeys(tokens, open + 1, 'SELECT') ? listItems(tokens, open).length : 0;
}
