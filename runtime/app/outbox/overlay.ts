import { within } from '../../values/pause.js';
import type { Overlay } from '../cache/overlay.js';
import type { Cells } from '../rows/cells.js';
import type { WriteSpec } from '../writes/write-spec.js';
import { mention } from './mentions.js';
import { clearTheWay } from './online-order.js';
import type { OutboxParts } from './parts.js';
import { claimLateRows } from './pending/late-rows.js';
import { pendingIn } from './pending/pending-store.js';
import { holdTwins, twinsOf } from './pending/twins.js';
import { hasPendingInDoubt, recordsMentioning } from './records.js';
import type { Drainer } from './sending/drainer.js';
import { aliases, candidatesIn, dropOldAliases, resolveKeys } from './temporary-keys.js';

/** How long a read waits for the server to say whether a create has arrived. */
const RESEND_PATIENCE_MS = 2000;

/** The outbox's part in reads, online writes and eviction. */
export function outboxOverlay(parts: OutboxParts, drainer: Drainer): Overlay {
  const { store, pending } = parts;
  return {
    topic: aliases.topic,
    dropOldAliases,
    isPending: async (tx, table, id) => (await pendingIn(table).get(tx, id)) !== undefined,
    looksTemporary: (key) => candidatesIn(key).length > 0,
    awaitsReplay: hasPendingInDoubt,
    twinsOf: async (session, write, table) =>
      (await twinsOf(session, write)).flatMap(([name, id]) => (name === table.name ? id : [])),
    forget: (tx, table, key) => pending.forget(tx, table, key),
    afterStoring: (tx) => pending.retryBlocked(tx),
    beforeWrite: (spec, call, signal) =>
      clearTheWay(parts, drainer, spec as WriteSpec, call, signal),

    async resolve(session, args) {
      const { value, waiting } = await resolveKeys(session, args);
      return { args: value, isWaiting: waiting.length > 0 };
    },

    async beforeStoring(rows) {
      if (drainer.isSending || rows.size === 0) return;
      const mayBeAmong = (await recordsMentioning(store.session, [mention.inDoubt])).some(
        ({ changes }) => changes.some(({ table }) => rows.has(store.table(table))),
      );
      // The server can be reached, so sending the create again tells its key.
      if (mayBeAmong)
        await within(
          RESEND_PATIENCE_MS,
          drainer.flush(RESEND_PATIENCE_MS).catch(() => undefined),
          undefined,
        );
    },

    async cover(tx, rows, isNewer) {
      await claimLateRows(tx, pending, rows);
      return holdTwins(tx, store, await pending.cover(tx, rows, isNewer));
    },

    async needed(tx) {
      const ids: string[] = [];
      const mayReturn: [string, Cells][] = [];
      for (const table of store.order.filter(({ isModel }) => isModel)) {
        for (const [id, { removed = [] }] of await pendingIn(table).all(tx)) {
          ids.push(`${table.name} ${id}`);
          for (const { table: name, values } of removed)
            mayReturn.push([name, store.tables.get(name)?.toCells(values) ?? []]);
        }
      }
      return { ids, mayReturn };
    },
  };
}
