import { assume, makeOptional } from './facts.js';
import { inferWindow } from './infer-call.js';
import { filtered, inferExpression } from './infer-expression.js';
import { inferFrom } from './infer-from.js';
import { inferItems } from './infer-items.js';
import type { Expr, Select } from './query-tree.js';
import { allSlots, assuming, innerScope, NO_SOURCES, type Rows, type Scope } from './scope.js';

export function inferSelect(select: Select, outer: Scope, unread: boolean): Rows {
  const start = { ...innerScope(outer, select.windows), aliases: aliasesOf(select, outer) };
  const sources = select.from === undefined ? NO_SOURCES : inferFrom(select.from, start);
  const rows = filtered(assuming({ ...start, sources }, sources.facts), select.where);
  const hasRows = sources.hasRows && select.where === undefined;
  for (const key of select.groupBy ?? []) inferExpression(key, rows);

  const project = (scope: Scope): Rows => {
    const kept = filtered(scope, select.having);
    const result = { ...kept, windowFacts: kept.facts };
    for (const key of select.orderBy ?? []) inferExpression(key, result);
    for (const { window } of select.windows ?? []) inferWindow(window, result);
    const columns = inferItems(select.items, { ...result, aliases: undefined }, unread);
    return { columns, hasRows: hasRows && select.having === undefined, facts: [...kept.facts] };
  };

  if (select.groupingSets) {
    const present = [...allSlots(sources)].map((slot) =>
      makeOptional([slot], [], { kind: 'grouping-sets' }),
    );
    const group = { facts: assume(rows.facts, present), hasRows: false };
    return project({ ...rows, facts: outer.facts, group });
  }
  // Whether the SELECT has an aggregate is known only after its expressions have been inferred.
  const hasGroupRows = hasRows || select.groupBy !== undefined;
  const { singleGroups } = outer.pass;
  if (hasGroupRows || !singleGroups.has(select)) {
    const plain = project({ ...rows, group: { facts: rows.facts, hasRows: hasGroupRows } });
    if (hasGroupRows || !(start.level.aggregated || select.having !== undefined)) return plain;
    singleGroups.add(select);
  }

  // An aggregate without GROUP BY returns one row even for no input, and every bare column is then
  // NULL.
  const present = makeOptional(allSlots(sources), [...rows.facts], { kind: 'ungrouped' });
  const group = { facts: assume(rows.facts, [present]), hasRows: false };
  return {
    ...project({ ...rows, facts: outer.facts, group }),
    hasRows: select.having === undefined,
  };
}

function aliasesOf({ items }: Select, { pass }: Scope): Map<string, Expr> {
  if (pass.dialect.hidesAliases) return new Map();
  return new Map(
    // The first of two equal aliases wins.
    items
      .toReversed()
      .flatMap((item) =>
        item.kind === 'value' && item.alias !== undefined
          ? [[pass.dialect.fold(item.alias), item.value] as const]
          : [],
      ),
  );
}
