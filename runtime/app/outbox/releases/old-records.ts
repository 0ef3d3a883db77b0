import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import { exclusively, OUTBOX, run } from '../../storage/sql.js';
import type { OutboxParts } from '../parts.js';
import { pendingIn, savePending } from '../pending/pending-store.js';
import { headOf, recordsById, saveRecord, type OutboxRecord } from '../records.js';

/** Brings records of format 1 up to date. A tab of that release may still be adding to them. */
export class OldRecords {
  readonly #parts: OutboxParts;
  /** The last place in the queue that has been looked at. */
  #seen = 0;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  async adopt(): Promise<void> {
    const { store, release, owners } = this.#parts;
    const sql = `SELECT seq, id, CASE WHEN body LIKE '{"format":2,%' THEN 0 ELSE 1 END AS is_old FROM ${OUTBOX} WHERE seq > ? ORDER BY seq`;
    const rows = await run(store.session, sql, [this.#seen]);
    const ids = rows.flatMap(([, id, isOld]) => (Number(isOld) ? (id as string) : []));
    if (ids.length > 0) {
      const apis = new Set(
        (await recordsById(store.session, ids)).flatMap(
          (record) => release.specOf(record)?.api ?? [],
        ),
      );
      const asked = Array.from(apis, (api) => [api, owners.ask(api)] as const);
      await exclusively(store.session, async (tx) => {
        const records = (await recordsById(tx, ids)).filter(({ format }) => format === undefined);
        const accounts = new Map<string | undefined, string | undefined>();
        for (const [api, ownerOf] of asked) {
          const own = records.filter((record) => release.specOf(record)?.api === api);
          accounts.set(
            api,
            await ownerOf(
              tx,
              own.map(({ id }) => id),
            ),
          );
        }
        const head = await headOf(tx);
        for (const record of records) {
          const account = accounts.get(release.specOf(record)?.api);
          const inDoubt = !record.isRefused && (record.attempts > 0 || record.id === head?.id);
          await saveRecord(tx, { ...withTemporaries(record), account, inDoubt });
        }
        await indexPendingRows(store, tx);
      });
    }
    this.#seen = Number(rows.at(-1)?.[0] ?? this.#seen);
  }
}

/** Format 1 has one temporary value, which is the last change's. */
function withTemporaries(record: OutboxRecord): OutboxRecord {
  const { temporary, changes } = record;
  const temporaries = temporary && { [temporary.column]: temporary.key };
  return {
    ...record,
    changes: changes.map((change) =>
      change === changes.at(-1) ? { ...change, temporaries } : change,
    ),
  };
}

export async function indexPendingRows({ order, tables }: Store, tx: Session): Promise<void> {
  for (const table of order) {
    for (const row of (await pendingIn(table).all(tx)).values())
      await savePending(tx, tables, table, row);
  }
}
