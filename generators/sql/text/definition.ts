import type { Edit } from './edited-text.js';
import { spanOf, type Span } from './source-statement.js';
import type { Token } from './tokenize.js';
import {
  closingParen,
  findOutsideParens,
  hasKeys,
  listItems,
  qualifiedName,
  skipKeys,
  unquote,
  type QualifiedName,
} from './tokens.js';

/** What a CREATE, ALTER or DROP says, as far as its tokens tell. */
export interface Definition {
  readonly verb: 'CREATE' | 'ALTER' | 'DROP';
  readonly object: 'TABLE' | 'VIEW' | 'INDEX' | 'TRIGGER';
  readonly target: QualifiedName;
  /** A virtual table's module, in lower case. */
  readonly module?: string;
  /** A virtual table's `key = value` arguments. */
  readonly options: ReadonlyMap<string, string>;
  /** The columns that it creates or adds. */
  readonly columns: readonly ColumnDefinition[];
  /** Edits that remove the syntax that only SQLDelight and Tenon understand. */
  readonly edits: readonly Edit[];
}

export interface ColumnDefinition {
  readonly name: Token;
  /** The whole column definition, including its name. */
  readonly tokens: readonly Token[];
  /** The SQL type, without its arguments. */
  readonly declaredType: string;
  /** The type after `AS`. */
  readonly annotation?: Span;
}

const VERBS = ['CREATE', 'ALTER', 'DROP'] as const;
const OBJECTS = ['TABLE', 'VIEW', 'INDEX', 'TRIGGER'] as const;
const TABLE_CONSTRAINTS = new Set(['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN']);
const AFTER_TYPE = new Set(
  'CONSTRAINT PRIMARY NOT NULL UNIQUE CHECK DEFAULT COLLATE REFERENCES GENERATED AS UNINDEXED'.split(
    ' ',
  ),
);

/** Reads a statement that defines a table, view, index or trigger. */
export function readDefinition(tokens: readonly Token[]): Definition | undefined {
  const verb = VERBS.find((key) => hasKeys(tokens, 0, key));
  const at = tokens.slice(0, 5).findIndex(({ key }) => OBJECTS.some((name) => name === key));
  const object = OBJECTS.find((key) => hasKeys(tokens, at, key));
  if (verb === undefined || object === undefined) return undefined;
  const nameAt = skipKeys(tokens, skipKeys(tokens, at + 1, 'IF', 'NOT', 'EXISTS'), 'IF', 'EXISTS');
  const target = qualifiedName(tokens, skipKeys(tokens, nameAt, 'ONLY'));
  if (target === undefined) return undefined;

  const head = { verb, object, target };
  if (object === 'TABLE' && hasKeys(tokens, target.next, 'USING')) {
    return { ...head, ...virtualTable(tokens, target.next + 1) };
  }
  const columns = (object === 'TABLE' ? columnItems(tokens, target.next) : [])
    .filter(([first]) => !TABLE_CONSTRAINTS.has(first?.key ?? ''))
    .flatMap(readColumn);
  return { ...head, options: new Map(), columns, edits: columns.flatMap(withoutAnnotation) };
}

function columnItems(tokens: readonly Token[], afterName: number): Token[][] {
  if (hasKeys(tokens, afterName, '(')) return listItems(tokens, afterName);
  // PostgreSQL can add several columns in one statement.
  const open: Token = { kind: 'symbol', text: '(', key: '(', start: 0, end: 0 };
  return listItems([open, ...tokens.slice(afterName)], 0)
    .filter((action) => hasKeys(action, 0, 'ADD'))
    .map((action) =>
      action.slice(skipKeys(action, skipKeys(action, 1, 'COLUMN'), 'IF', 'NOT', 'EXISTS')),
    );
}

function virtualTable(
  tokens: readonly Token[],
  moduleAt: number,
): Pick<Definition, 'module' | 'options' | 'columns' | 'edits'> {
  const moduleToken = tokens[moduleAt];
  const module = moduleToken === undefined ? '' : unquote(moduleToken).toLowerCase();
  const options = new Map<string, string>();
  const columns: ColumnDefinition[] = [];
  for (const item of listItems(tokens, moduleAt + 1)) {
    const [key, next, value] = item;
    if (key !== undefined && (next?.key === '=' || (key.key === 'TOKENIZE' && next))) {
      options.set(key.text.toLowerCase(), value === undefined ? '' : unquote(value));
    } else columns.push(...readColumn(item));
  }
  // FTS3 and FTS4 skip a column's type by themselves; FTS5 refuses one.
  const edits = columns.flatMap(module === 'fts5' ? withoutType : withoutAnnotation);
  return { module, options, columns, edits };
}

function readColumn(tokens: readonly Token[]): ColumnDefinition[] {
  const [name, ...rest] = tokens;
  if (name === undefined) return [];
  const typeEnd = rest.findIndex(({ kind, key }) => kind !== 'word' || AFTER_TYPE.has(key));
  const words = typeEnd === -1 ? rest : rest.slice(0, typeEnd);
  const column = { name, tokens, declaredType: words.map(({ text }) => text).join(' ') };
  const as = findOutsideParens(
    tokens,
    ({ key }, index) =>
      key === 'AS' &&
      index > 0 &&
      tokens[index - 1]?.key !== 'ALWAYS' &&
      tokens[index - 1]?.key !== 'DEFAULT' &&
      ((tokens[index + 1]?.key ?? '(') !== '(' || isArrayType(tokens, index + 1)) &&
      !AFTER_TYPE.has(tokens[index + 1]?.key ?? ''),
  );
  if (as === -1) return [column];
  return [{ ...column, annotation: spanOf(tokens.slice(as + 1, endOfType(tokens, as + 1))) }];
}

/** `AS (T | null)[]`, and not a generated column's `AS (…)`. */
function isArrayType(tokens: readonly Token[], open: number): boolean {
  return hasKeys(tokens, closingParen(tokens, open) + 1, '[');
}

/** A type runs to the next constraint. Kotlin's annotations may hold anything in parentheses. */
function endOfType(tokens: readonly Token[], start: number): number {
  let angles = 0;
  for (let index = start; index < tokens.length; index++) {
    const key = tokens[index]?.key ?? '';
    const continues = ['.', '|'].includes(tokens[index - 1]?.key ?? '');
    if (key === '(') index = closingParen(tokens, index);
    else if (key === '<') angles++;
    else if (key === '>') angles--;
    else if (angles === 0 && !continues && AFTER_TYPE.has(key)) return index;
  }
  return tokens.length;
}

function withoutAnnotation({ tokens, annotation }: ColumnDefinition): Edit[] {
  if (annotation === undefined) return [];
  const first = tokens.findIndex(({ start }) => start === annotation.start);
  return [{ start: tokens[first - 2]?.end ?? annotation.start, end: annotation.end, text: '' }];
}

function withoutType({ name, tokens, declaredType, annotation }: ColumnDefinition): Edit[] {
  // Any other word is left for FTS5 to check, since it may be a mistyped UNINDEXED.
  const isType = /INT|CHAR|CLOB|TEXT|BLOB|REAL|FLOA|DOUB|NUMERIC|BOOL|DATE|TIME/i;
  if (!isType.test(declaredType) && annotation === undefined) return [];
  const text = tokens.some(({ key }) => key === 'UNINDEXED') ? ' UNINDEXED' : '';
  return [{ start: name.end, end: spanOf(tokens).end, text }];
}
