import type { ColumnShape, TableShape } from './dialect.js';
import { either, makeOptional, type Fact, type Slot } from './facts.js';
import { inferCondition, inferExpression } from './infer-expression.js';
import { inferQuery } from './infer-query.js';
import { whenTrue } from './narrowing.js';
import {
  CannotFollow,
  type From,
  type Join,
  type Origin,
  type TableReference,
} from './query-tree.js';
import { allSlots, assuming, slotsFor, sourcesOf, type Scope, type Sources } from './scope.js';
import { oneOf } from './value.js';

/** Infers a FROM. The scope's own sources are the tables to its left. */
export function inferFrom(from: From, scope: Scope): Sources {
  const sources = inferSources(from, scope);
  scope.pass.observer?.table?.(from, sources, scope);
  return sources;
}

function inferSources(from: From, scope: Scope): Sources {
  const { pass } = scope;
  switch (from.kind) {
    case 'join':
      return inferJoin(from, scope);
    case 'aliased': {
      const inner = inferFrom(from.from, scope);
      const whole = { name: from.alias, slots: inner.visible, stored: false };
      return { ...inner, relations: [...inner.relations, whole] };
    }
    case 'derived': {
      const outer = from.lateral ? scope : (scope.outer ?? scope);
      const { columns, hasRows } = inferQuery(from.query, {
        ...outer,
        commonTables: scope.commonTables,
      });
      const slots = slotsFor(renamed(columns, from.columnAliases, from.origins), pass);
      return sourcesOf({ name: from.alias, slots, stored: false }, hasRows);
    }
    case 'table': {
      const isPlain = from.schema === undefined && from.args === undefined;
      const common = isPlain ? scope.commonTables.get(pass.dialect.fold(from.name))?.() : undefined;
      const { columns } = common ?? findTable(from, scope);
      const table = common || from.args ? undefined : from.name;
      const slots = slotsFor(renamed(columns, from.columnAliases, from.origins), pass, table);
      return sourcesOf({ name: from.alias ?? from.name, slots, stored: !common }, common?.hasRows);
    }
  }
}

export function findTable(reference: TableReference, scope: Scope): TableShape {
  const { dialect, uses } = scope.pass;
  const args = reference.args?.map((arg) => inferExpression(arg, scope));
  const table = dialect.table(reference, args);
  if (table === undefined) throw new CannotFollow(`the table \`${reference.name}\``);
  args?.forEach((arg, index) =>
    uses.add(arg, { role: 'operand', type: table.parameters?.[index] }),
  );
  return table;
}

export function renamed<Column extends ColumnShape>(
  columns: readonly Column[],
  names: readonly string[] = [],
  origins: readonly Origin[] = [],
): Column[] {
  return columns.map((column, index) => {
    const name = names[index];
    return name === undefined
      ? column
      : { ...column, name, unnamed: undefined, origin: origins[index] };
  });
}

/** Combines two sets of sources, as a cross join does. */
export function beside(left: Sources, right: Sources): Sources {
  return {
    relations: [...left.relations, ...right.relations],
    visible: [...left.visible, ...right.visible],
    facts: [...left.facts, ...right.facts],
    hasRows: left.hasRows && right.hasRows,
  };
}

function inferJoin(join: Join, scope: Scope): Sources {
  const left = inferFrom(join.left, scope);
  const leftScope = assuming({ ...scope, sources: beside(scope.sources, left) }, left.facts);
  const right = inferFrom(join.right, leftScope);
  const both = beside(left, right);
  const pairs = sharedColumns(join, left, right, scope);

  const onScope = assuming({ ...scope, sources: beside(both, scope.sources) }, both.facts);
  if (join.on !== undefined) inferCondition(join.on, onScope);
  const matched = [...whenTrue(join.on, onScope), ...pairs.flat()];
  const sources = { ...both, visible: mergeShared(join, both.visible, pairs, scope) };
  const cause = { kind: 'join', type: join.type, start: join.start } as const;
  const optional = (side: Sources, also: readonly Fact[]): Fact =>
    makeOptional(allSlots(side), [...side.facts, ...also], cause);
  // `LEFT JOIN LATERAL (SELECT count(*) …) ON true` always finds a match.
  const { on } = join;
  const isSure = join.type === 'left' && right.hasRows && on?.kind === 'literal' && on.value === 1;
  if (isSure) return sources;
  switch (join.type) {
    case 'inner': {
      const hasRows = both.hasRows && join.on === undefined && pairs.length === 0;
      return { ...sources, facts: [...both.facts, ...matched], hasRows };
    }
    case 'left':
      optional(right, matched);
      return { ...sources, facts: left.facts, hasRows: left.hasRows };
    case 'right':
      optional(left, matched);
      return { ...sources, facts: right.facts, hasRows: right.hasRows };
    case 'full': {
      const facts = either([[optional(left, [])], [optional(right, [])]]);
      return { ...sources, facts, hasRows: left.hasRows || right.hasRows };
    }
  }
}

type Pair = readonly [left: Slot, right: Slot];

/** The columns that USING or NATURAL makes equal. */
function sharedColumns({ using }: Join, left: Sources, right: Sources, scope: Scope): Pair[] {
  const { fold } = scope.pass.dialect;
  const named = ({ visible }: Sources, name: string): Slot | undefined =>
    visible.find((slot) => fold(slot.name) === name && !(slot.hidden && using === 'natural'));
  const names = using === 'natural' ? left.visible.map(({ name }) => name) : (using ?? []);
  return [...new Set(names.map(fold))].flatMap((name) => {
    const [a, b] = [named(left, name), named(right, name)];
    return a === undefined || b === undefined ? [] : [[a, b] as const];
  });
}

/**
 * Merges each pair of USING columns into one, which takes its value from the side that has a row.
 */
function mergeShared(
  { type }: Join,
  visible: readonly Slot[],
  pairs: readonly Pair[],
  { pass }: Scope,
): Slot[] {
  const merged = new Map(
    pairs.map(([left, right]): [Slot, Slot] => {
      if (type !== 'full') return [left, type === 'right' ? right : left];
      const value = { ...oneOf([left.value, right.value]), nullable: true };
      const slot = { ...left, id: pass.nextId++, value, needs: [], implies: undefined };
      return [left, { ...slot, firstOf: [left, right] }];
    }),
  );
  const rest = visible.filter((slot) => !pairs.some(([, right]) => right === slot));
  return pass.dialect.usingColumnsFirst
    ? [...merged.values(), ...rest.filter((slot) => !merged.has(slot))]
    : rest.map((slot) => merged.get(slot) ?? slot);
}
