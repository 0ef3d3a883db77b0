import type { Session } from '../../../database/session.js';
import { dropPages } from '../../cache/results.js';
import type { Store } from '../../cache/store.js';
import { addTombstone } from '../../cache/tombstones.js';
import { idOf, type Key } from '../../rows/cells.js';
import { removeRow, type Removed } from '../../rows/remove-rows.js';
import type { TableAccess } from '../../rows/table.js';
import type { ReadRequest } from '../read-spec.js';
import { findNamedRow } from '../view/lookup.js';
import { storeAnswer, type Departure, type Removal } from './store-answer.js';

/** Forgets a result for which the server has answered 404 or 410, and the row that it names. */
export function forgetResult(store: Store, request: ReadRequest, sent: Departure): Promise<void> {
  const remove = removalOfNamedRow(store, request);
  const result = [request, 'replaced'] as const;
  const answer = { ...sent, incoming: { rows: new Map() }, remove, result };
  return storeAnswer(store, answer, async (tx, { newer }) => {
    if (!newer.at('result', request.id)) await dropPages(tx, request);
  });
}

/** Takes the row that a read names out of every result, as the server has no such row. */
export function removalOfNamedRow(store: Store, request: ReadRequest): Removal | undefined {
  const { lookup } = request.spec;
  if (!lookup || lookup.isLoose) return undefined;
  const table = store.table(lookup.table);
  return async (tx, newer, touched) => {
    const key = await findNamedRow(store, tx, request);
    if (key === undefined || newer.isUnknown) return;
    const id = idOf(key);
    if (newer.at(`row ${table.name}`, id) || (await store.overlay?.isPending(tx, table, id)))
      return;
    // A 404 may only mean that access was taken away, so it never costs the user's own data.
    if (await costsNothing(store, tx, table, key)) return store.remove(tx, table, key, touched);
    await addTombstone(tx, table, id);
    (touched[`gone ${table.name}`] ??= []).push(id);
  };
}

/** Whether all that would go with the row came from responses alone. Found by trying, and undoing. */
async function costsNothing(
  store: Store,
  tx: Session,
  table: TableAccess,
  key: Key,
): Promise<boolean> {
  const undo = new Error('undo');
  let removed: readonly Removed[] = [];
  await tx
    .transaction(async (trial) => {
      removed = await removeRow(trial, table, key);
      throw undo;
    })
    .catch((error: unknown) => {
      if (error !== undo) throw error;
    });
  for (const name of new Set(removed.map((row) => row.table))) {
    const own = store.table(name);
    const rows = removed.flatMap((row) => (row.table === name ? [own.toCells(row.values)] : []));
    const rowHashes = await own.hashes.get(
      tx,
      rows.map((cells) => idOf(own.keyOf(cells))),
    );
    for (const cells of rows) {
      const id = idOf(own.keyOf(cells));
      if (!own.hashes.isUntouched(cells, rowHashes.get(id))) return false;
      if (await store.overlay?.isPending(tx, own, id)) return false;
    }
  }
  return removed.length > 0;
}
