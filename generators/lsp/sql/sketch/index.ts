import type { Expr, From, TableReference } from '../../../sql/infer/query-tree.js';
import { readDefinition } from '../../../sql/text/definition.js';
import type { SourceStatement } from '../../../sql/text/source-statement.js';
import type { DialectName } from '../../../sql/text/tokenize.js';
import { readExpression, readParentheses, startsQuery } from './read-expression.js';
import { readTable } from './read-from.js';
import { readQuery } from './read-query.js';
import { holding, keywords, Reader, type Sketch } from './reader.js';

const QUERY_VERBS = keywords('SELECT WITH VALUES INSERT REPLACE UPDATE DELETE MERGE');
/** In a table's definition, the parentheses after these hold its columns. */
const BEFORE_COLUMNS = keywords('KEY UNIQUE CHECK AS INCLUDE');

/** Sketches any statement, whatever state it is in. */
export function sketchStatement(statement: SourceStatement, dialect: DialectName): Sketch {
  const reader = new Reader(statement, dialect, readQuery);
  // Where a semicolon is still to be typed, one statement's tokens hold the next one too.
  while (reader.peek() !== undefined) {
    const { index } = reader;
    if (QUERY_VERBS.has(reader.key())) reader.sketch.trees.push(reader.query());
    else if (/^(CREATE|ALTER|DROP|COMMENT|TRUNCATE|GRANT|REVOKE)$/.test(reader.key()))
      readSchemaChange(reader);
    if (reader.index === index) reader.index++;
  }
  return reader.sketch;
}

function readSchemaChange(reader: Reader): void {
  const verb = reader.key();
  const declared = readDefinition(reader.tokens.slice(reader.index))?.columns ?? [];
  const isIndex = [1, 2].some((ahead) => reader.key(ahead) === 'INDEX');
  const updated: Expr[] = [];
  reader.index++;
  if (verb === 'TRUNCATE' && reader.key() !== 'TABLE') return void readTable(reader, 'name');
  while (reader.peek() !== undefined && reader.key() !== 'CREATE') {
    if (reader.take('TABLE') || reader.take('VIEW')) {
      if (!reader.take('IF', 'NOT', 'EXISTS')) reader.take('IF', 'EXISTS');
      const table = readTable(reader, 'name');
      const mention = reader.sketch.tables.at(-1);
      if (verb === 'CREATE' && mention?.node === table) {
        reader.sketch.tables.splice(-1, 1, { ...mention, declares: true });
      }
      reader.within(
        table,
        declared.map(({ name }) => reader.column(name, undefined, 'CREATE')),
      );
      return readTableBody(reader, table);
    }
    if (reader.take('ON', 'COLUMN')) return readCommentedColumn(reader);
    if (reader.key(1) !== 'TABLE' && reader.key(1) !== 'VIEW' && reader.take('ON')) {
      return readAttached(reader, readTable(reader, 'name'), updated, isIndex);
    }
    if (reader.take('OF')) updated.push(...readExpression(reader).parts);
    else reader.index++;
  }
}

function readTableBody(reader: Reader, table: TableReference): void {
  const own: Expr[] = [];
  while (reader.peek() !== undefined && reader.key() !== 'CREATE') {
    const isQueryNext = startsQuery(reader, 1) || (reader.key(1) === '(' && startsQuery(reader, 2));
    if (isQueryNext && reader.take('AS')) reader.sketch.trees.push(reader.query());
    else if (reader.take('REFERENCES')) {
      const parent = readTable(reader, 'name');
      reader.within(
        parent,
        reader.takeNameList().map((name) => reader.column(name, undefined, '')),
      );
    } else if (reader.key() === '(' && BEFORE_COLUMNS.has(reader.key(-1))) {
      reader.clause = /^(CHECK|AS)$/.test(reader.key(-1)) ? 'CHECK' : '';
      own.push(...readParentheses(reader));
    } else if (reader.key() === 'COLUMN' && reader.key(-1) !== 'ADD') {
      reader.index++;
      reader.take('IF', 'EXISTS');
      const name = reader.takeName();
      if (name) own.push(reader.column(name, undefined, ''));
    } else reader.index++;
  }
  reader.within(table, own);
}

function readCommentedColumn(reader: Reader): void {
  const [column, token, schema] = reader.takeDottedName().toReversed();
  if (column === undefined || token === undefined) return;
  const node = {
    kind: 'table',
    name: reader.nameOf(token),
    schema: schema && reader.nameOf(schema),
  } as const;
  reader.sketch.tables.push({ token, node, commonTables: [] });
  reader.within(node, [reader.column(column, undefined, '')]);
}

/** The rest of an index, a policy or a trigger. A trigger's statements see the rows `new` and `old`. */
function readAttached(reader: Reader, table: TableReference, own: Expr[], isIndex: boolean): void {
  const inTrigger: Expr[] = [];
  let hasBegun = false;
  while (reader.peek() !== undefined && reader.key() !== 'CREATE') {
    const { index } = reader;
    reader.clause = 'CHECK';
    if (reader.take('BEGIN')) hasBegun = true;
    else if (hasBegun && QUERY_VERBS.has(reader.key()))
      inTrigger.push({ kind: 'exists', query: reader.query() });
    else if (reader.take('WHEN')) inTrigger.push(...readExpression(reader).parts);
    else if (isIndex && reader.take('WHERE')) own.push(...readExpression(reader).parts);
    else if (reader.key() === '(') own.push(...readParentheses(reader));
    if (reader.index === index) reader.index++;
  }
  reader.within(table, own);
  const [left, right] = [
    { ...table, alias: 'new' },
    { ...table, alias: 'old' },
  ];
  const from: From = { kind: 'join', type: 'inner', left, right };
  reader.sketch.trees.push({ kind: 'select', items: [], from, where: holding(inTrigger) });
}
