import type { Position } from '../../ir/source.js';
import { inferStatement } from '../../sql/infer/infer-statement.js';
import {
  CannotFollow,
  type ColumnReference,
  type Expr,
  type From,
  type Origin,
} from '../../sql/infer/query-tree.js';
import {
  relationsCalled,
  resolveColumn,
  type Observer,
  type Relation,
  type Scope,
} from '../../sql/infer/scope.js';
import type { InferredValue } from '../../sql/infer/value.js';
import { placeOf, type SourceStatement } from '../../sql/text/source-statement.js';
import type { Token } from '../../sql/text/tokenize.js';
import type { Schema } from './schema.js';
import { sketchStatement } from './sketch/index.js';
import type { Sketch, TableMention } from './sketch/reader.js';

/** What a name stands for. Two names stand for the same thing if their keys are equal. */
export interface Meaning {
  /** An `alias` is a table's or a subquery's. */
  readonly kind: 'table' | 'column' | 'common table' | 'alias';
  readonly key: string;
  readonly name: string;
  readonly at: Position | undefined;
  /** The table of the schema that it is, is a column of, or is an alias for. */
  readonly table?: string | undefined;
}

export interface Name {
  readonly token: Token;
  readonly meaning: Meaning;
  /** For a column: where its reference, or the result column that it names, starts. */
  readonly start?: number | undefined;
  readonly isOutput?: true;
  /** A column's value as the sketch has it, which may be wider than it really is. */
  readonly value?: InferredValue | undefined;
}

/** A sketch, and what inference made of it. */
export interface Resolved {
  readonly sketch: Sketch;
  readonly columns: ReadonlyMap<ColumnReference, { value: InferredValue; scope: Scope }>;
  readonly items: ReadonlyMap<Expr, { value: InferredValue; start: number | undefined }>;
  readonly sources: ReadonlyMap<Relation, From>;
}

export function resolveStatement(statement: SourceStatement, schema: Schema): Resolved {
  const sketch = sketchStatement(statement, schema.dialect);
  const [columns, items, sources] = [new Map(), new Map(), new Map<Relation, From>()];
  const observer: Observer = {
    column: (column, value, scope) => columns.set(column, { value, scope }),
    item: ({ value: expr, start }, value) => items.set(expr, { value, start }),
    table(from, { relations }) {
      const own = relations.at(-1);
      if (own && from.kind !== 'join') sources.set(own, from);
    },
  };
  for (const tree of sketch.trees) {
    try {
      inferStatement(tree, schema.lenient, [], observer);
    } catch (error) {
      // The names before the point where inference gave up are still resolved.
      if (!(error instanceof CannotFollow)) throw error;
    }
  }
  return { sketch, columns, items, sources };
}

/** Each name in the statement that stands for something. */
export function namesIn(statement: SourceStatement, schema: Schema): Name[] {
  const { sketch, columns, items, sources } = resolveStatement(statement, schema);
  const local = (kind: Meaning['kind'], token: Token): Meaning => {
    const at = placeOf(statement, token);
    return { kind, key: placeKey(at), name: schema.nameOf(token), at };
  };

  function ofTable({ node, commonTables }: TableMention): Meaning | undefined {
    const isIt = (token: Token): boolean =>
      schema.fold(schema.nameOf(token)) === schema.fold(node.name);
    const common = node.schema === undefined ? commonTables.findLast(isIt) : undefined;
    return common ? local('common table', common) : tableMeaning(schema.find(node)?.id, schema);
  }

  function ofSource(from: From | undefined): Meaning | undefined {
    const mention = sketch.tables.find(({ node }) => node === from);
    const table = mention && ofTable(mention);
    const alias = from && sketch.aliases.get(from);
    return alias ? { ...local('alias', alias), table: table?.table } : table;
  }

  function ofQualifier(name: string, start: Scope): Meaning | undefined {
    for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
      const [relation] = relationsCalled(name, scope);
      if (relation === undefined) continue;
      return (
        ofSource(sources.get(relation)) ?? tableMeaning(relation.slots[0]?.origin?.table, schema)
      );
    }
    return undefined;
  }

  function ofColumn(column: ColumnReference, scope: Scope): Meaning | undefined {
    const found = resolveColumn(column, scope);
    if (found && 'slot' in found) return found.slot.origin && columnMeaning(found.slot.origin);
    const output = found && sketch.outputs.find(({ value }) => value === found.alias);
    return output && local('column', output.token);
  }

  const names: (Omit<Name, 'meaning'> & { meaning: Meaning | undefined })[] = [
    ...sketch.tables.map((mention) => ({ token: mention.token, meaning: ofTable(mention) })),
    ...[...sketch.aliases].map(([from, token]) => ({ token, meaning: ofSource(from) })),
    ...sketch.outputs.map(({ token, value }) => ({
      token,
      meaning: local('column', token),
      isOutput: true as const,
      ...(value && items.get(value)),
    })),
  ];
  for (const [column, { token, qualifier }] of sketch.columns) {
    const { scope, value } = columns.get(column) ?? {};
    if (scope === undefined) continue;
    names.push({
      token,
      meaning: ofColumn(column, scope),
      value,
      start: (qualifier ?? token).start,
    });
    if (qualifier)
      names.push({ token: qualifier, meaning: ofQualifier(column.table ?? '', scope) });
  }
  return names.filter((name): name is Name => name.meaning !== undefined);
}

function tableMeaning(id: string | undefined, schema: Schema): Meaning | undefined {
  const table = schema.byId(id);
  return table && { kind: 'table', key: `table ${id}`, name: table.name, at: table.at, table: id };
}

function columnMeaning({ name, at, table }: Origin): Meaning {
  const key = table === undefined && at ? placeKey(at) : `column ${JSON.stringify([table, name])}`;
  return { kind: 'column', key, name, at, table };
}

export function placeKey({ path, line, column }: Position): string {
  return `${path}:${line}:${column}`;
}
