import type { Expr, From, Join, TableReference } from '../../../sql/infer/query-tree.js';
import type { Token } from '../../../sql/text/tokenize.js';
import { readExpression, readParentheses, startsQuery } from './read-expression.js';
import { holding, keywords, type Reader } from './reader.js';

const JOIN_WORDS = keywords('LEFT RIGHT FULL INNER CROSS NATURAL OUTER JOIN');
const NOT_ALIASES = keywords('INDEXED NOT TABLESAMPLE WITH DEFAULT OVERRIDING WHEN END');

export function readFrom(reader: Reader): From {
  let left = readSource(reader);
  for (;;) {
    const words: string[] = [];
    for (; JOIN_WORDS.has(reader.key()); reader.index++) words.push(reader.key());
    if (words.length === 0 && !reader.take(',')) return left;
    const type = (['left', 'right', 'full'] as const).find((one) =>
      words.includes(one.toUpperCase()),
    );
    const start = reader.peek()?.start;
    const right = readSource(reader);
    const condition = words.includes('NATURAL')
      ? { using: 'natural' as const }
      : readCondition(reader);
    left = { kind: 'join', type: type ?? 'inner', left, right, start, ...condition };
  }
}

function readCondition(reader: Reader): Pick<Join, 'on' | 'using'> {
  if (reader.key() === 'ON' && reader.key(1) !== 'CONFLICT') {
    reader.index++;
    reader.clause = 'ON';
    return { on: holding(readExpression(reader, { endsAtComma: true }).parts) };
  }
  if (reader.key(1) !== '(' || !reader.take('USING')) return {};
  const names = reader.takeNameList();
  return {
    using: names.map((token) => reader.nameOf(token)),
    on: holding(names.map((token) => reader.column(token, undefined, ''))),
  };
}

function readSource(reader: Reader): From {
  const lateral = reader.take('LATERAL');
  if (!reader.take('(')) return readTable(reader, 'source');
  const isQuery = startsQuery(reader) || (reader.key() === '(' && startsQuery(reader, 1));
  const inner: From = isQuery
    ? { kind: 'derived', query: reader.query(), lateral }
    : readFrom(reader);
  reader.take(')');
  const token = takeAlias(reader);
  if (token === undefined) return inner;
  const alias = reader.nameOf(token);
  const from: From =
    inner.kind === 'derived'
      ? { ...inner, alias, ...readColumnAliases(reader) }
      : { kind: 'aliased', from: inner, alias };
  reader.sketch.aliases.set(from, token);
  return from;
}

/**
 * Reads a table's name. A `target` of a write may also have an alias, and a `source` of a FROM may
 * besides be a function and rename its columns. A name that is missing is read as an empty one.
 */
export function readTable(reader: Reader, role: 'name' | 'target' | 'source'): TableReference {
  reader.take('ONLY');
  const [token, schema] = reader.takeDottedName().toReversed();
  reader.clause = 'FROM';
  const args: Expr[] | undefined =
    role === 'source' && reader.key() === '(' ? readParentheses(reader) : undefined;
  if (args) reader.take('WITH', 'ORDINALITY');
  const alias = role === 'name' ? undefined : takeAlias(reader);
  const node: TableReference = {
    kind: 'table',
    name: token ? reader.nameOf(token) : '',
    schema: schema && reader.nameOf(schema),
    args: args && [holding(args)],
    alias: alias && reader.nameOf(alias),
    ...(alias && role === 'source' && readColumnAliases(reader)),
  };
  if (reader.take('INDEXED', 'BY')) reader.takeName();
  else reader.take('NOT', 'INDEXED');
  if (token) reader.sketch.tables.push({ token, node, commonTables: reader.commonTables });
  if (alias) reader.sketch.aliases.set(node, alias);
  return node;
}

function takeAlias(reader: Reader): Token | undefined {
  if (reader.take('AS')) return reader.takeName();
  return NOT_ALIASES.has(reader.key()) || reader.startsClause(true) ? undefined : reader.takeName();
}

export function readColumnAliases(
  reader: Reader,
): Pick<TableReference, 'columnAliases' | 'origins'> {
  const origins = reader.takeNameList().map((token) => reader.output(token));
  return { columnAliases: origins.map(({ name }) => name), origins };
}
