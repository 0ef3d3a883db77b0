import { assume, isNeverNull, type Slot } from './facts.js';
import { inferExpression } from './infer-expression.js';
import { CannotFollow, type Item } from './query-tree.js';
import {
  relationsCalled,
  resolveColumn,
  valueOfSlot,
  type Output,
  type Scope,
  type Star,
} from './scope.js';

interface Selected {
  readonly output: Output;
  /** The source column, if the item is a plain column reference. */
  readonly slot?: Slot | undefined;
}

/**
 * Infers the list after SELECT or RETURNING. `unread` means that the values are never read, as in
 * EXISTS.
 */
export function inferItems(items: readonly Item[], scope: Scope, unread = false): Output[] {
  const selected = items.flatMap((item) =>
    item.kind === 'star' ? selectStar(item, scope, unread) : selectValue(item, scope),
  );
  return selected.map(({ output, slot }) => {
    if (slot === undefined) return output;
    // Records which columns are non-null together, so that a WHERE on one column of a view's outer
    // join narrows the others.
    let implied: number[] | undefined;
    const implies = (): number[] => {
      if (implied !== undefined) return implied;
      const facts = assume(scope.facts, [slot]);
      implied = selected.flatMap((other, index) =>
        other.slot && other.output.value.nullable && isNeverNull(other.slot, facts) ? index : [],
      );
      return implied;
    };
    return { ...output, implies };
  });
}

function selectValue(item: Extract<Item, { kind: 'value' }>, scope: Scope): Selected {
  const { alias, implicitName, suggestedKey, value: expr } = item;
  const value = inferExpression(expr, scope);
  scope.pass.uses.add(value, { role: 'operand', name: alias });
  scope.pass.observer?.item?.(item, value);
  const found = expr.kind === 'column' ? resolveColumn(expr, scope) : undefined;
  const slot = found && 'slot' in found ? found.slot : undefined;
  const name = alias ?? slot?.name ?? (expr.kind === 'column' ? expr.name : undefined);
  const aliased = alias !== undefined;
  const origin = aliased ? item.origin : slot?.origin;
  if (name !== undefined) return { output: { name, aliased, origin, value }, slot };
  return { output: { name: implicitName, unnamed: { suggestedKey }, value } };
}

function selectStar(
  item: Extract<Item, { kind: 'star' }>,
  scope: Scope,
  unread: boolean,
): Selected[] {
  const { facts, sources, level, pass } = scope;
  const relations = item.table === undefined ? undefined : relationsCalled(item.table, scope);
  if (relations?.length === 0) throw new CannotFollow(`\`${item.table}.*\``);
  const all = relations?.flatMap((relation) => relation.slots) ?? sources.visible;
  const slots = all.filter(({ hidden }) => !hidden);
  const columns = unread ? undefined : spellOut(slots, scope);
  if (columns !== undefined) pass.stars.set(item.span.start, { span: item.span, columns });
  level.references++;
  return slots.map((slot) => {
    const star = {
      start: item.span.start,
      optional: slot.needs.some((presence) => !facts.has(presence)),
      present: () => valueOfSlot(slot, assume(facts, slot.needs)),
    };
    const { name, unnamed, origin } = slot;
    return { output: { name, unnamed, origin, value: valueOfSlot(slot, facts), star }, slot };
  });
}

/**
 * The column list that replaces a `*`. Returns `undefined` if none is needed or none can be
 * written.
 */
function spellOut(slots: readonly Slot[], { sources, pass }: Scope): Star['columns'] | undefined {
  const { fold } = pass.dialect;
  const owners = slots.map((slot) => sources.relations.find((own) => own.slots.includes(slot)));
  if (!owners.some((owner) => owner?.stored)) return undefined;
  const columns: Star['columns'][number][] = [];
  for (const [index, slot] of slots.entries()) {
    const owner = owners[index];
    const table = sources.relations.length > 1 ? owner?.name : undefined;
    const names = owner?.slots.map(({ name }) => fold(name)) ?? [];
    const isNameable =
      new Set(names).size === names.length && !owner?.slots.some(({ unnamed }) => unnamed);
    if (isNameable) columns.push({ ...(table === undefined ? {} : { table }), name: slot.name });
    else if (table === undefined || !owner?.slots.every((own) => slots.includes(own)))
      return undefined;
    else if (slot === owner.slots[0]) columns.push({ table });
  }
  return columns;
}
