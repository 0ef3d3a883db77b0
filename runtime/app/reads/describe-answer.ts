import type { Session } from '../../database/session.js';
import type { Touched } from '../cache/journal.js';
import type { Store } from '../cache/store.js';
import type { RowSets } from '../rows/orphans.js';
import { run } from '../storage/sql.js';
import { addAddressTopics, changesOf, rowTopic, type Detail } from './changes.js';

const TRIGGER_BODIES = {
  sqlite: "SELECT sql FROM sqlite_master WHERE type = 'trigger'",
  postgres:
    'SELECT prosrc FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid WHERE NOT tgisinternal',
};

const triggerTargets = /* @__PURE__ */ new WeakMap<Store, ReadonlySet<string>>();

/** Has a commit wake only the watchers of the rows that an answer brought, where that is all it did. */
export async function describeAnswer(
  store: Store,
  tx: Session,
  rows: RowSets,
  touched: Touched,
  others?: Detail,
): Promise<void> {
  const changes = changesOf(store);
  if (!changes.isFollowed) return;
  const [within, parts] = [[...(others?.within ?? [])], [...(others?.parts ?? [])]];
  // A deletion reaches other rows through foreign keys.
  const hasDeleted = Object.keys(touched).some((kind) => kind.startsWith('gone '));
  const targets = triggerTargets.get(store) ?? (await findTriggerTargets(store, tx));
  for (const [table, given] of hasDeleted ? [] : rows) {
    if (targets.has(table.spec.name.toLowerCase())) continue;
    within.push(table.name);
    for (const id of touched[`row ${table.name}`] ?? []) parts.push(rowTopic(table, id));
    for (const row of given.values()) addAddressTopics(table, row, parts);
  }
  changes.describe(tx, { within, parts });
}

/** The tables that a trigger may write to, in rows that no answer names. */
async function findTriggerTargets(store: Store, tx: Session): Promise<ReadonlySet<string>> {
  const text = (await run(tx, TRIGGER_BODIES[tx.dialect])).join(' ').toLowerCase();
  const clauses = text.match(/\b(update|into|delete\s+from)\s+(?!on\b|of\b)[^(;=]*/g) ?? [];
  const names = store.order.map(({ spec }) => spec.name.toLowerCase());
  const isTarget = (name: string): boolean =>
    clauses.some((clause) =>
      clause.split(name).some((rest, index) => index > 0 && !/^\w/.test(rest)),
    );
  const targets = new Set(names.filter(isTarget));
  triggerTargets.set(store, targets);
  return targets;
}
