import type {
  CommonTable,
  Expr,
  From,
  Item,
  QueryNode,
  TableReference,
} from '../../../sql/infer/query-tree.js';
import type { Token } from '../../../sql/text/tokenize.js';
import { closingParen, hasKeys, isName } from '../../../sql/text/tokens.js';
import { readExpression, readParentheses, startsQuery } from './read-expression.js';
import { readColumnAliases, readFrom, readTable } from './read-from.js';
import { holding, keywords, type Reader } from './reader.js';

const COMPOUNDS = keywords('UNION INTERSECT EXCEPT');
/** What ends the clauses of a query: its write goes on, or another query starts. */
const AFTER_QUERY = keywords('RETURNING DO SELECT INSERT UPDATE DELETE CREATE ALTER DROP BEGIN');
const NOTHING: QueryNode = { kind: 'select', items: [] };
const UNWRITTEN = { start: -1, end: -1 };

export function readQuery(reader: Reader): QueryNode {
  if (reader.take('WITH')) return readWith(reader);
  let left = readTerm(reader);
  while (COMPOUNDS.has(reader.key())) {
    reader.index += /^(ALL|DISTINCT)$/.test(reader.key(1)) ? 2 : 1;
    left = { kind: 'union', left, right: readTerm(reader) };
  }
  return left;
}

function readWith(reader: Reader): QueryNode {
  const mayRecur = reader.take('RECURSIVE') || reader.dialect === 'sqlite';
  const tables: CommonTable[] = [];
  do {
    const token = reader.takeName();
    if (token === undefined) break;
    const name = reader.nameOf(token);
    const commonTables = [...reader.commonTables, token];
    reader.sketch.tables.push({
      token,
      node: { kind: 'table', name },
      commonTables,
      declares: true,
    });
    const { columnAliases: columns, origins } = readColumnAliases(reader);
    while (/^(AS|NOT|MATERIALIZED)$/.test(reader.key())) reader.index++;
    if (mayRecur) reader.commonTables = commonTables;
    const query = reader.take('(') ? reader.query() : NOTHING;
    reader.take(')');
    reader.commonTables = commonTables;
    tables.push({ name, columns, origins, query });
  } while (reader.take(','));
  const recursive = mayRecur && tables.some(({ query }) => query.kind === 'union');
  return { kind: 'with', recursive, tables, query: readQuery(reader) };
}

function readTerm(reader: Reader): QueryNode {
  if (reader.take('SELECT')) return readSelect(reader);
  if (reader.take('VALUES')) return readValues(reader);
  if (reader.take('INSERT') || reader.take('REPLACE')) return readInsert(reader);
  if (reader.take('UPDATE') || reader.take('DELETE') || reader.take('MERGE'))
    return readChange(reader);
  if (!reader.take('(')) return NOTHING;
  const query = reader.query();
  reader.take(')');
  readClauses(reader);
  return query;
}

function readSelect(reader: Reader): QueryNode {
  reader.clause = 'SELECT';
  const keys = reader.take('DISTINCT', 'ON') && reader.key() === '(' ? readParentheses(reader) : [];
  if (!reader.take('DISTINCT')) reader.take('ALL');
  const { items, stars } = readItems(reader);
  const from = reader.take('FROM') ? readFrom(reader) : undefined;
  const where = holding([...keys, ...stars, ...readClauses(reader)]);
  return { kind: 'select', items: withKnownStars(items, from, reader), from, where };
}

/** `stars` are the references through which the qualifier of each `table.*` is resolved. */
function readItems(reader: Reader): { items: Item[]; stars: Expr[] } {
  const items: Item[] = [];
  const stars: Expr[] = [];
  do {
    const { index } = reader;
    const first = reader.peek();
    const { parts, alias } = readExpression(reader, { endsAtComma: true });
    const [only] = parts;
    const mention = only?.kind === 'column' ? reader.sketch.columns.get(only) : undefined;
    const last = reader.peek(!alias ? -1 : reader.key(-2) === 'AS' ? -3 : -2);
    if (first?.key === '*') items.push({ kind: 'star', span: UNWRITTEN });
    else if (only?.kind === 'column' && only.name === '*' && reader.key(-1) === '*') {
      items.push({ kind: 'star', table: only.table, span: UNWRITTEN });
      stars.push(only);
    } else {
      const isColumn =
        mention && (mention.qualifier ?? mention.token) === first && mention.token === last;
      const value = only && isColumn ? only : holding(parts);
      const name = alias ?? calledName(reader, index);
      const origin = name && reader.output(name, value);
      items.push({
        kind: 'value',
        value,
        alias: origin?.name,
        origin,
        implicitName: '',
        start: first?.start,
      });
    }
  } while (reader.take(','));
  return { items, stars };
}

/** PostgreSQL names a result column that is one call after its function. */
function calledName({ dialect, tokens, index: end }: Reader, start: number): Token | undefined {
  const isCall =
    isName(tokens[start]) &&
    hasKeys(tokens, start + 1, '(') &&
    closingParen(tokens, start + 1) === end - 1;
  return dialect === 'postgres' && isCall ? tokens[start] : undefined;
}

/** Inference gives up at the star of a table that is not there, which here is only not there yet. */
function withKnownStars(items: readonly Item[], from: From | undefined, reader: Reader): Item[] {
  const fold = (name = ''): string => (reader.dialect === 'sqlite' ? name.toLowerCase() : name);
  const has = (source: From, name: string): boolean =>
    source.kind === 'join'
      ? has(source.left, name) || has(source.right, name)
      : fold(source.alias ?? (source.kind === 'table' ? source.name : '')) === fold(name);
  return items.filter(
    (item) => item.kind !== 'star' || !item.table || (from && has(from, item.table)),
  );
}

/** Reads WHERE and what follows it. All of these clauses see the same tables. */
function readClauses(reader: Reader, isInsideMerge = false): Expr[] {
  const parts: Expr[] = [];
  for (let isAfterValue = true; ; isAfterValue = false) {
    parts.push(...readExpression(reader, { isAfterValue }).parts);
    const key = reader.key();
    const goesOn =
      !AFTER_QUERY.has(key) || (isInsideMerge && /^(INSERT|UPDATE|DELETE|DO)$/.test(key));
    const isUpsert = key === 'ON' && reader.key(1) === 'CONFLICT';
    if (reader.isAtEnd || !goesOn || isUpsert || COMPOUNDS.has(key)) return parts;
    reader.clause = key;
    reader.index++;
    if (key === 'FOR') while (/^(NO|KEY|UPDATE|SHARE)$/.test(reader.key())) reader.index++;
  }
}

function readValues(reader: Reader): QueryNode {
  reader.clause = 'VALUES';
  const rows: Expr[][] = [];
  while (reader.take('(')) {
    const row: Expr[] = [];
    do row.push(holding(readExpression(reader, { endsAtComma: true }).parts));
    while (reader.take(','));
    rows.push(row);
    if (!reader.take(')', ',')) reader.take(')');
  }
  return { kind: 'values', rows };
}

function readTarget(reader: Reader): TableReference {
  if (reader.take('OR')) reader.index++;
  if (!reader.take('INTO')) reader.take('FROM');
  return readTable(reader, 'target');
}

function readOwnColumns(reader: Reader, table: TableReference): void {
  const names = reader.key() === '(' ? reader.takeNameList() : [reader.takeName() ?? []].flat();
  reader.within(
    table,
    names.map((token) => reader.column(token, undefined, '')),
  );
}

function readInsert(reader: Reader): QueryNode {
  const table = readTarget(reader);
  if (reader.key() === '(' && !startsQuery(reader, 1)) readOwnColumns(reader, table);
  if (reader.take('OVERRIDING')) reader.index += 2;
  const source = reader.take('DEFAULT', 'VALUES') ? undefined : reader.query();
  const parts: Expr[] = [];
  while (reader.take('ON', 'CONFLICT')) {
    if (reader.key() === '(') readOwnColumns(reader, table);
    parts.push(...readClauses(reader));
    if (reader.take('DO', 'UPDATE')) parts.push(...readSet(reader, table), ...readClauses(reader));
    else reader.take('DO', 'NOTHING');
  }
  const { items, stars } = readReturning(reader);
  const upserts = [{ set: [{ columns: [], value: holding([...parts, ...stars]) }] }];
  return {
    kind: 'insert',
    table,
    source,
    upserts,
    returning: withKnownStars(items, table, reader),
  };
}

/** As far as names go, an UPDATE, a DELETE or a MERGE is a SELECT from its tables. */
function readChange(reader: Reader): QueryNode {
  const isMerge = reader.key(-1) === 'MERGE';
  const left = readTarget(reader);
  const parts = readSet(reader, left);
  const right = reader.take('FROM') || reader.take('USING') ? readFrom(reader) : undefined;
  const from: From = right ? { kind: 'join', type: 'inner', left, right } : left;
  parts.push(...readClauses(reader, isMerge));
  const { items, stars } = readReturning(reader);
  const where = holding([...parts, ...stars, ...readClauses(reader)]);
  return { kind: 'select', items: withKnownStars(items, from, reader), from, where };
}

function readSet(reader: Reader, table: TableReference): Expr[] {
  const parts: Expr[] = [];
  if (!reader.take('SET')) return parts;
  do {
    readOwnColumns(reader, table);
    reader.clause = 'SET';
    parts.push(...readExpression(reader, { endsAtComma: true, isAfterValue: true }).parts);
  } while (reader.take(','));
  return parts;
}

function readReturning(reader: Reader): ReturnType<typeof readItems> {
  reader.clause = 'RETURNING';
  return reader.take('RETURNING') ? readItems(reader) : { items: [], stars: [] };
}
