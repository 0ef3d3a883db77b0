import type * as lsp from 'vscode-languageserver';
import { CompletionItemKind as Kind } from 'vscode-languageserver-types';
import type { SourceFile } from '../../ir/source.js';
import type { ColumnShape } from '../../sql/infer/dialect.js';
import type { ColumnReference } from '../../sql/infer/query-tree.js';
import { relationsCalled, valueOfSlot, type Scope } from '../../sql/infer/scope.js';
import { verbOf, type Span } from '../../sql/text/source-statement.js';
import { splitScript } from '../../sql/text/split-script.js';
import { tokenize, type DialectName } from '../../sql/text/tokenize.js';
import { quoteName } from '../../sql/text/tokens.js';
import type { Snapshot } from '../project/snapshot.js';
import { typeText } from './print-types.js';
import { resolveStatement } from './resolve.js';
import type { KnownTable, Schema } from './schema.js';
import type { TableMention } from './sketch/reader.js';
import { spanAt, statementsOf } from './statements.js';

/** Stands for the word being typed, which may be missing or look like a keyword. */
const CURSOR = '__cursor__';

const VERBS =
  'SELECT,INSERT INTO,UPDATE,DELETE FROM,WITH,CREATE TABLE,CREATE INDEX,CREATE VIEW'.split(',');
const BEFORE_VALUE = 'SELECT,DISTINCT,CASE,NOT,NULL,EXISTS,CAST'.split(',');
const AFTER_VALUE =
  `FROM,WHERE,AND,OR,AS,ON,JOIN,LEFT JOIN,GROUP BY,HAVING,ORDER BY,LIMIT,OFFSET,IS NULL,\
IS NOT NULL,IN,LIKE,BETWEEN,DESC,UNION,SELECT,SET,VALUES,ON CONFLICT,RETURNING,WHEN,THEN,ELSE,END`.split(
    ',',
  );

interface Candidate extends Pick<lsp.CompletionItem, 'label' | 'detail' | 'documentation'> {
  readonly kind: lsp.CompletionItemKind;
  /** The parts of a name that may need quotes. */
  readonly names?: readonly string[];
}

/** What may be written at the offset, the likeliest first. The editor filters it by what is typed. */
export function complete(
  file: SourceFile,
  offset: number,
  schema: Schema,
  snapshot: Snapshot,
): lsp.CompletionItem[] {
  const typed = typedSpan(file.text, offset, schema.dialect);
  if (typed === undefined) return [];
  const text = `${file.text.slice(0, typed.start)}${CURSOR} ${file.text.slice(typed.end)}`;
  const isQuoted = typed.end > typed.start && file.text[typed.start] === '"';
  const range = snapshot.range(file, typed);
  const seen = new Set<string>();
  return candidatesAt({ ...file, text }, typed.start, schema)
    .filter(({ label, kind }) => seen.size < seen.add(`${kind} ${label}`).size)
    .map(({ names, ...item }, index) => {
      const newText =
        names?.map((name) => (isQuoted ? quoteName(name) : schema.spell(name))).join('.') ??
        item.label;
      const sortText = String(index).padStart(5, '0');
      return {
        ...item,
        sortText,
        ...(isQuoted && { filterText: newText }),
        textEdit: { range, newText },
      };
    });
}

/** What a completion replaces. There is none in a comment, a string, a number or a parameter. */
function typedSpan(text: string, offset: number, dialect: DialectName): Span | undefined {
  const token = tokenize(text, dialect).find(({ start, end }) => start < offset && offset <= end);
  if (token === undefined || token.kind === 'symbol') {
    return token?.key === ':' ? undefined : { start: offset, end: offset };
  }
  const { kind, start, end } = token;
  if (kind === 'word')
    return /(?<!:):$/.test(text.slice(Math.max(0, start - 2), start))
      ? undefined
      : { start, end: offset };
  if (kind !== 'quoted' || text.slice(start, offset).includes('\n')) return undefined;
  const isClosed = token.text.length > 1 && /^[^\n]*["`\]]$/.test(token.text);
  return { start, end: isClosed ? end : offset };
}

function candidatesAt(file: SourceFile, offset: number, schema: Schema): Candidate[] {
  const statement = spanAt(statementsOf(splitScript(file, schema.dialect)), offset, (one) => one);
  if (statement === undefined) return [];
  if (statement.start === offset) return VERBS.map(keyword);
  const { sketch, columns } = resolveStatement(statement, schema);
  const table = sketch.tables.find(({ token }) => token.start === offset);
  if (table !== undefined) return table.declares ? [] : tablesFor(table, schema);
  const [column, mention] =
    [...sketch.columns].find(([, { token }]) => token.start === offset) ?? [];
  if (column === undefined || mention === undefined) {
    const before = statement.tokens.findLast(({ end }) => end <= offset)?.key;
    const isDefinition =
      /^(CREATE|ALTER)$/.test(verbOf(statement)) &&
      !statement.tokens.some(({ key }) => key === 'SELECT');
    return before === 'AS' || before === '::' || before === '.' || isDefinition
      ? []
      : AFTER_VALUE.map(keyword);
  }
  const scope = columns.get(column)?.scope;
  const scopes = scope ? scopesAround(scope) : [];
  const { clause } = mention;
  if (clause === 'CREATE') return [];
  if (column.table !== undefined) return qualifiedColumns(column, scopes, schema);
  const own = scopes.flatMap((one) => slotCandidates(one.sources.visible, one));
  if (clause === '') return own;

  const relations = scopes.flatMap(({ sources }) => sources.relations);
  const seesOutputs = schema.dialect === 'sqlite' || clause === 'ORDER' || clause === 'GROUP';
  const outputs = seesOutputs ? [...(scope?.aliases?.keys() ?? [])] : [];
  const spelt = (name: string): string =>
    sketch.outputs
      .map(({ token }) => schema.nameOf(token))
      .find((one) => schema.fold(one) === name) ?? name;
  // Until there is a FROM, the likeliest tables are those of the same file.
  const hasNoFrom = relations.length === 0 && clause === 'SELECT';
  const nearby = hasNoFrom ? schema.tables.filter(({ at }) => at?.path === file.path) : [];
  return [
    ...own,
    ...nearby.flatMap((one) => columnCandidates(schema.columnsOf(one), one.id)),
    ...outputs.map((name) => named(spelt(name), Kind.Field, 'result column')),
    ...relations.flatMap(({ name, slots }) =>
      name ? named(name, Kind.Variable, slots[0]?.origin?.table ?? 'subquery') : [],
    ),
    ...(hasNoFrom ? schema.tables.map((one) => tableCandidate(one, schema)) : []),
    ...functionCandidates(schema),
    ...BEFORE_VALUE.map(keyword),
  ];
}

function scopesAround(scope: Scope): Scope[] {
  return [scope, ...(scope.outer ? scopesAround(scope.outer) : [])];
}

function qualifiedColumns(
  { table: name = '' }: ColumnReference,
  scopes: readonly Scope[],
  schema: Schema,
): Candidate[] {
  for (const scope of scopes) {
    const [relation] = relationsCalled(name, scope);
    if (relation) return slotCandidates(relation.slots, scope);
  }
  const table = schema.find({ name });
  return table ? columnCandidates(schema.columnsOf(table), table.id) : [];
}

function slotCandidates(slots: Scope['sources']['visible'], { facts }: Scope): Candidate[] {
  return slots.flatMap((slot) =>
    columnCandidates([{ ...slot, value: valueOfSlot(slot, facts) }], slot.origin?.table),
  );
}

function columnCandidates(
  columns: readonly Omit<ColumnShape, 'implies'>[],
  table: string | undefined,
): Candidate[] {
  return columns
    .filter(({ hidden, unnamed }) => !hidden && !unnamed)
    .map(({ name, value }) => ({
      ...named(name, Kind.Field, value.type.kind === 'unknown' ? 'column' : typeText(value)),
      ...(table !== undefined && { documentation: `A column of ${table}.` }),
    }));
}

function tablesFor({ node, commonTables }: TableMention, schema: Schema): Candidate[] {
  if (node.schema !== undefined) {
    const inSchema = schema.tables.filter(({ name }) => schema.find({ name, schema: node.schema }));
    return inSchema.map(({ name }) => named(name, Kind.Class, 'table'));
  }
  return [
    ...commonTables
      .toReversed()
      .map((token) => named(schema.nameOf(token), Kind.Class, 'common table')),
    ...schema.tables.map((table) => tableCandidate(table, schema)),
  ];
}

function tableCandidate(table: KnownTable, schema: Schema): Candidate {
  const { name, ir } = table;
  const names = schema.find({ name }) === table || !table.schema ? [name] : [table.schema, name];
  return {
    label: names.join('.'),
    names,
    kind: Kind.Class,
    detail: ir?.kind === 'view' ? 'view' : 'table',
    ...(ir?.description !== undefined && { documentation: ir.description }),
  };
}

function functionCandidates(schema: Schema): Candidate[] {
  const names = schema.sql.schemaDatabase.dialect.functionNames();
  return names
    .filter(
      (name) =>
        /^(?!pg_|binary_upgrade_|sqlite_)[a-z]\w*$/.test(name) && !name.endsWith('_handler'),
    )
    .sort()
    .map((label) => ({ label, kind: Kind.Function, detail: 'function' }));
}

function named(label: string, kind: lsp.CompletionItemKind, detail: string): Candidate {
  return { label, names: [label], kind, detail };
}

function keyword(label: string): Candidate {
  return { label, kind: Kind.Keyword };
}
