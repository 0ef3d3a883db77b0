import type { Position } from '../../ir/source.js';
import { readDefinition, type ColumnDefinition, type Definition } from '../text/definition.js';
import { commentsAbove, described } from '../text/description.js';
import { placeOf, spanOf, type SourceStatement } from '../text/source-statement.js';
import { hasKeys, qualifiedName, skipKeys, unquote } from '../text/tokens.js';

/** What the source says of a table or column, and the database does not keep. */
export interface Declared {
  readonly at: Position;
  readonly description?: string;
  readonly statement: SourceStatement;
}

export interface DeclaredColumn extends Declared {
  readonly definition: ColumnDefinition;
}

export interface DeclaredTable extends Declared {
  readonly definition: Definition;
  readonly columns: Map<string, DeclaredColumn>;
}

/** Tracks source positions, comments and `AS` types through CREATE, ALTER and DROP. */
export class Declarations {
  readonly #tables = new Map<string, DeclaredTable>();
  readonly #fold: (name: string) => string;

  constructor(fold: (name: string) => string) {
    this.#fold = fold;
  }

  table(name: string): DeclaredTable | undefined {
    return this.#tables.get(this.#fold(name));
  }

  column(table: string, name: string): DeclaredColumn | undefined {
    return this.table(table)?.columns.get(this.#fold(name));
  }

  /** Takes note of a statement that the database has run. */
  apply(statement: SourceStatement): void {
    const definition = readDefinition(statement.tokens);
    if (definition?.object !== 'TABLE' && definition?.object !== 'VIEW') return;
    const { verb, target } = definition;
    const key = this.#fold(target.name);
    if (verb === 'DROP') this.#tables.delete(key);
    // With IF NOT EXISTS, the first CREATE stands.
    else if (verb === 'CREATE' && this.#tables.has(key)) return;
    else if (verb === 'CREATE') {
      const { file, comments, start } = statement;
      const at = placeOf(statement, target.token);
      const about = described(commentsAbove(file.text, comments, start));
      this.#tables.set(key, { at, ...about, statement, definition, columns: new Map() });
    }
    const table = this.#tables.get(key);
    if (table === undefined) return;
    for (const column of definition.columns) {
      table.columns.set(this.#fold(unquote(column.name)), declareColumn(column, statement));
    }
    if (hasKeys(statement.tokens, target.next, 'RENAME'))
      this.#rename(key, table, statement, target.next + 1);
  }

  #rename(key: string, table: DeclaredTable, { tokens }: SourceStatement, index: number): void {
    const nameAt = (at: number): string => this.#fold(qualifiedName(tokens, at)?.name ?? '');
    if (hasKeys(tokens, index, 'TO')) return move(this.#tables, key, nameAt(index + 1));
    const from = skipKeys(tokens, index, 'COLUMN');
    move(table.columns, nameAt(from), nameAt(from + 2));
  }
}

function move<Value>(map: Map<string, Value>, from: string, to: string): void {
  const value = map.get(from);
  map.delete(from);
  if (value !== undefined) map.set(to, value);
}

/** A column's description stands above it, or after it on its line. */
export function declareColumn(
  definition: ColumnDefinition,
  statement: SourceStatement,
): DeclaredColumn {
  const { file, comments } = statement;
  const { start, end } = spanOf(definition.tokens);
  const next = comments.find((comment) => comment.start >= end);
  const after = next && /^[ \t,]*$/.test(file.text.slice(end, next.start)) ? [next] : [];
  const above = start === statement.start ? [] : commentsAbove(file.text, comments, start);
  return {
    at: placeOf(statement, definition.name),
    ...described([...above, ...after]),
    statement,
    definition,
  };
}
