import type { ApiIr, Shape } from '../../../ir/api.js';
import { coreOf } from '../../../ir/shapes.js';
import type { ArgumentNames } from '../../../ir/writes.js';
import type { EntrySite } from '../entry-site.js';

/** Inputs such as Hasura's reach the whole schema, so deep levels are left out once there are this many names. */
const MOST_NAMES = 150;

/** The names of an operation's arguments, by which a later release tells that a queued write still fits. */
export function argumentNames({ operation, api }: EntrySite): ArgumentNames {
  let names: ArgumentNames = true;
  for (let depth = 1; depth <= 6; depth++) {
    const budget = { left: depth === 1 ? Infinity : MOST_NAMES };
    const deeper = namesIn([operation.arguments], depth, budget, api);
    if (budget.left < 0) break;
    names = deeper;
  }
  return names;
}

function namesIn(
  shapes: readonly Shape[],
  depth: number,
  budget: { left: number },
  api: ApiIr,
): ArgumentNames {
  const found = new Set(shapes.map((shape) => coreOf(shape, api).type));
  const fields = new Map<string, Shape[]>();
  for (const type of found) {
    if (type.kind === 'list') found.add(coreOf(type.item, api).type);
    else if (type.kind === 'union')
      for (const member of type.members) found.add(coreOf(member, api).type);
    else if (type.kind !== 'object' || type.rest || depth === 0) return true;
    else
      for (const { key, shape } of type.fields)
        fields.set(key, [...(fields.get(key) ?? []), shape]);
  }
  budget.left -= fields.size;
  if (budget.left < 0) return true;
  return Object.fromEntries(
    Array.from(fields, ([key, inner]) => [key, namesIn(inner, depth - 1, budget, api)]),
  );
}
