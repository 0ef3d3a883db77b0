import type { ValueType } from '../../ir/database.js';
import type { Span } from '../text/source-statement.js';
import type { ColumnShape, InferenceDialect } from './dialect.js';
import { assume, isNeverNull, slotCauses, type Fact, type Facts, type Slot } from './facts.js';
import type { ParameterUses } from './parameter-uses.js';
import type { ColumnReference, Expr, From, Item, Select } from './query-tree.js';
import type { InferredValue } from './value.js';

/** The state of one run of the inference pass over one statement. */
export interface Pass {
  readonly dialect: InferenceDialect;
  /** The parameters' types, by placeholder. Empty in the first run, which infers them. */
  readonly parameters: readonly { readonly type: ValueType; readonly nullable: boolean }[];
  readonly uses: ParameterUses;
  /** What each `*` stands for, by its offset. */
  readonly stars: Map<number, Star>;
  /** What holds for the outer row when an EXISTS is true. */
  readonly existsFacts: Map<Expr, readonly Fact[]>;
  /** The SELECTs found to be one group, so that nesting them does not double the work each time. */
  readonly singleGroups: Set<Select>;
  readonly observer: Observer | undefined;
  nextId: number;
}

/** Is told what inference finds. It may hear of one node several times, and the last time holds. */
export interface Observer {
  column?(column: ColumnReference, value: InferredValue, scope: Scope): void;
  item?(item: Extract<Item, { kind: 'value' }>, value: InferredValue): void;
  table?(from: From, sources: Sources, scope: Scope): void;
}

export interface Star {
  readonly span: Span;
  /** A column without a name stands for all of its table's. */
  readonly columns: readonly { readonly table?: string; readonly name?: string }[];
}

/** One table of a FROM. */
export interface Relation {
  readonly name: string | undefined;
  /** A second name that it answers to. */
  readonly otherName?: string;
  readonly slots: readonly Slot[];
  /** Whether it is a table or view of the schema, whose columns a migration may have reordered. */
  readonly stored: boolean;
}

/** The tables of a FROM, joined. */
export interface Sources {
  readonly relations: readonly Relation[];
  /** The columns that an unqualified name can refer to, in the order that `*` lists them. */
  readonly visible: readonly Slot[];
  /** What the joins' conditions prove. */
  readonly facts: readonly Fact[];
  readonly hasRows: boolean;
}

/** The FROM of a query that has none. */
export const NO_SOURCES: Sources = { relations: [], visible: [], facts: [], hasRows: true };

/** The state shared by the clauses of one SELECT. Each aggregate belongs to one level. */
export interface Level {
  readonly id: number;
  readonly windows: Select['windows'];
  /** How many times its columns have been named. */
  references: number;
  aggregated: boolean;
}

/** The result of a query. */
export interface Rows {
  readonly columns: readonly Output[];
  /** Whether the query always returns at least one row. */
  readonly hasRows: boolean;
  /** What holds for the outer queries' columns when this query returns a row. */
  readonly facts: readonly Fact[];
}

export interface Output extends ColumnShape {
  /** The user chose the name. */
  readonly aliased?: boolean;
  /**
   * For a column of a `*`: the star's offset, and the column's value when its table's row exists.
   */
  readonly star?: { readonly start: number; readonly optional: boolean; present(): InferredValue };
}

/** Where an expression stands: the names that it sees, and what is known of the row. */
export interface Scope {
  readonly pass: Pass;
  readonly outer?: Scope | undefined;
  readonly level: Level;
  readonly sources: Sources;
  readonly commonTables: ReadonlyMap<string, () => Rows>;
  /** The result columns that can be named here. */
  readonly aliases?: ReadonlyMap<string, Expr> | undefined;
  readonly facts: Facts;
  /** What holds for every row that an aggregate reads, and whether it reads any. */
  readonly group?: { readonly facts: Facts; readonly hasRows: boolean } | undefined;
  /** What holds for every row that a window function reads. */
  readonly windowFacts?: Facts | undefined;
}

/** The scope of a query inside `outer`, before its FROM is known. */
export function innerScope(outer: Scope, windows?: Select['windows']): Scope {
  const { pass, commonTables, facts } = outer;
  const level = { id: pass.nextId++, windows, references: 0, aggregated: false };
  return { pass, outer, level, sources: NO_SOURCES, commonTables, facts };
}

export function assuming(scope: Scope, facts: readonly Fact[]): Scope {
  return facts.length === 0 ? scope : { ...scope, facts: assume(scope.facts, facts) };
}

export type Resolved =
  { readonly slot: Slot; readonly level: Level } | { readonly alias: Expr; readonly scope: Scope };

/** Looks in the query's own tables, then among its result columns, then further out. */
export function resolveColumn(column: ColumnReference, scope: Scope): Resolved | undefined {
  const { fold } = scope.pass.dialect;
  const name = fold(column.name);
  for (let at: Scope | undefined = scope; at !== undefined; at = at.outer) {
    const candidates =
      column.table === undefined
        ? at.sources.visible
        : relationsCalled(column.table, at).flatMap(({ slots }) => slots);
    const matches = candidates.filter((slot) => fold(slot.name) === name);
    const slot = matches.find(({ hidden }) => !hidden) ?? matches[0];
    if (slot !== undefined) return { slot, level: at.level };
    const alias = column.table === undefined ? at.aliases?.get(name) : undefined;
    if (alias !== undefined) return { alias, scope: { ...at, aliases: undefined } };
  }
  return undefined;
}

export function relationsCalled(name: string, { pass, sources }: Scope): Relation[] {
  const { fold } = pass.dialect;
  return sources.relations.filter((relation) =>
    [relation.name, relation.otherName].some(
      (own) => own !== undefined && fold(own) === fold(name),
    ),
  );
}

export function valueOfSlot(slot: Slot, facts: Facts): InferredValue {
  const nullable = !isNeverNull(slot, facts);
  const nullCauses = nullable ? slotCauses(slot, facts) : undefined;
  return { ...slot.value, name: slot.name, nullable, nullCauses };
}

/** Fresh slots for the columns, since each use of a table has rows of its own. */
export function slotsFor(columns: readonly ColumnShape[], pass: Pass, table?: string): Slot[] {
  const slots = columns.map(({ name, unnamed, value, hidden = false, implies, origin }): Slot => ({
    kind: 'slot',
    id: pass.nextId++,
    name,
    unnamed,
    hidden,
    origin,
    table,
    value,
    needs: [],
    implies: implies && (() => implies().flatMap((index) => slots[index] ?? [])),
  }));
  return slots;
}

export function allSlots({ relations, visible }: Sources): Set<Slot> {
  return new Set([...relations.flatMap(({ slots }) => slots), ...visible]);
}

/** The sources of a FROM with one table. */
export function sourcesOf(relation: Relation, hasRows = false): Sources {
  return { relations: [relation], visible: relation.slots, facts: [], hasRows };
}
