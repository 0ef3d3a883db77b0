import type { BuiltField, BuiltJson, TypedValue } from '../../ir/database.js';
import type { JsonBuilder, JsonDialect } from './dialect.js';
import { assume } from './facts.js';
import type { Call, Expr } from './query-tree.js';
import { relationsCalled, resolveColumn, valueOfSlot, type Scope } from './scope.js';
import type { InferredValue } from './value.js';

/** The type of a call that builds JSON. Returns `undefined` for any other. */
export function builtJson(
  call: Call,
  args: readonly InferredValue[],
  scope: Scope,
): Pick<InferredValue, 'type'> | TypedValue | undefined {
  const { json } = scope.pass.dialect;
  if (json === undefined) return undefined;
  const builder = json.builder(call.name);
  const row =
    builder === 'same' && call.args[0] ? wholeRow(call.args[0], call, scope, json) : undefined;
  if (row) return row;
  const type = json.result(builder && shapeOf(builder, call, args, scope, json), args, call.name);
  return type && { type };
}

function shapeOf(
  builder: JsonBuilder,
  call: Call,
  args: readonly InferredValue[],
  scope: Scope,
  json: JsonDialect,
): BuiltJson | undefined {
  const values = args.map((value, index): TypedValue => {
    const expr = call.args[index];
    return (
      (expr && wholeRow(expr, call, scope, json)) ?? {
        type: json.inside(value, expr, call.describe?.()?.[index]),
        nullable: value.nullable,
      }
    );
  });
  const [first, second] = values;
  switch (builder) {
    case 'tuple':
      return { kind: 'tuple', items: values };
    case 'list':
      return first && { kind: 'list', item: first };
    case 'record':
      return second && { kind: 'record', item: second };
    case 'same':
      if (first?.type.kind === 'array')
        return {
          kind: 'list',
          item: { type: first.type.item, nullable: first.type.nullableItems },
        };
      return first?.type.kind === 'json' ? first.type.built : undefined;
    case 'object': {
      // Of two equal keys, the last counts.
      const fields = new Map<string, BuiltField>();
      for (let index = 0; index < args.length; index += 2) {
        const [key, value] = [call.args[index], values[index + 1]];
        if (key?.kind !== 'literal' || key.type !== 'string' || value === undefined)
          return undefined;
        fields.set(String(key.value), {
          name: String(key.value),
          key: String(key.value),
          ...value,
        });
      }
      return { kind: 'object', fields: [...fields.values()] };
    }
  }
}

/** The object that a table's name stands for, as in `to_jsonb(book)`. It is NULL when an outer join misses. */
function wholeRow(expr: Expr, call: Call, scope: Scope, json: JsonDialect): TypedValue | undefined {
  const isBareName =
    expr.kind === 'column' && expr.table === undefined && !resolveColumn(expr, scope);
  const table = expr.kind === 'opaque' ? expr.rowOf : isBareName ? expr.name : undefined;
  if (table === undefined || !json.rowKeys) return undefined;
  let owner: Scope | undefined = scope;
  while (owner && relationsCalled(table, owner).length === 0) owner = owner.outer;
  const slots =
    (owner && relationsCalled(table, owner)[0])?.slots.filter(({ hidden }) => !hidden) ?? [];
  const names = slots.map(({ name }) => name);
  if (!owner || slots.length === 0 || new Set(names).size < names.length) return undefined;

  const needs = (slots[0]?.needs ?? []).filter((presence) =>
    slots.every((slot) => slot.needs.includes(presence)),
  );
  const present = assume(scope.facts, needs);
  const [described, keys] = [call.describe?.({ table, names }), json.rowKeys(names)];
  const fields = slots.map((slot, index): BuiltField => {
    const value = valueOfSlot(slot, present);
    const column: Expr = { kind: 'column', name: slot.name };
    return {
      name: slot.name,
      key: keys[index] ?? slot.name,
      type: json.inside(value, column, described?.[index]),
      nullable: value.nullable,
    };
  });
  const type = json.result({ kind: 'object', fields }, [], call.name);
  return type && { type, nullable: needs.some((presence) => !scope.facts.has(presence)) };
}
