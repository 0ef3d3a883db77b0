import type { Session } from '../../database/session.js';
import { merged } from '../rows/cells.js';
import type { SeenRows } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import type { PutOptions } from '../rows/put-batch.js';
import type { TableAccess } from '../rows/table.js';
import { removeUnlisted } from './join-rows.js';
import type { Newer, Touched } from './journal.js';
import type { Incoming, UnstoredRow } from './pack.js';
import { Placement } from './placement.js';
import type { Store } from './store.js';
import { liftTombstones } from './tombstones.js';

export interface IngestOptions extends Pick<PutOptions, 'isLocal' | 'wasEdited'> {
  /** What other answers have changed since the request was sent. Those rows are left alone. */
  readonly newer: Newer;
  /** Is told which rows were stored or removed, for the journal. */
  readonly touched: Touched;
}

export interface Ingested {
  /** Whole rows that need not be read again. */
  readonly seen: Map<TableAccess, SeenRows>;
  /** The rows that could not be mapped or stored. The server still has them. */
  readonly unstored: readonly UnstoredRow[];
  /** Why the first of those could not be, for the caller to report. */
  readonly error: Error | undefined;
}

/**
 * The one way in for the server's rows, whether a read, a write, a sync or a stream brought them.
 * A bad row is left out and reported. It throws only if that row is all that the response is about.
 */
export async function ingest(
  store: Store,
  tx: Session,
  incoming: Incoming,
  { newer, touched, ...options }: IngestOptions,
): Promise<Ingested> {
  const { rows, sole } = incoming;
  const changed = await changedSince(
    tx,
    rows,
    newer.isUnknown && !options.isLocal ? newer : undefined,
  );
  const isNewer = (table: TableAccess, id: string): boolean =>
    (!newer.isEmpty && newer.at(`row ${table.name}`, id) > 0) ||
    (changed.get(table)?.has(id) ?? false);
  const current: RowSets = new Map();
  for (const [table, given] of rows) {
    const [stored, gone] = [`row ${table.name}`, `gone ${table.name}`];
    const deleted = (newer.isEmpty ? [] : [...given.keys()]).filter(
      (id) => newer.at(gone, id) >= (newer.at(stored, id) || 1),
    );
    const kept = deleted.length === 0 ? given : new Map(given);
    for (const id of deleted) kept.delete(id);
    current.set(table, kept);
    touched[stored] = [...kept.keys()].concat(touched[stored] ?? []);
  }
  // Rows that the answer does not name have come or gone, which is noted as a removal is.
  const onRearranged = (): void => {
    for (const { name } of rows.keys()) touched[`gone ${name}`] ??= [];
  };
  await liftTombstones(tx, current);
  const placement = new Placement(store, tx, current, { ...options, isNewer, onRearranged });
  const seen = await placement.run();
  const unstored = [...(incoming.unstored ?? []), ...placement.unstored];
  const refused = sole && unstored.find(({ table, id }) => table === sole[0] && id === sole[1]);
  if (refused && !(await refused.table?.held.get(tx, sole[1]))?.isBlocked) throw refused.error;
  await removeUnlisted(store, tx, { ...incoming, unstored }, isNewer, touched);
  await store.overlay?.afterStoring(tx);
  if (await storeBlocked(store, tx, current)) onRearranged();
  const isChanged = Object.keys(touched).some((kind) => kind.startsWith('gone '));
  return { seen: isChanged ? new Map() : seen, unstored, error: unstored[0]?.error };
}

/** Where the journal no longer reaches back to a request, each row's own time says what is newer. */
async function changedSince(
  tx: Session,
  rows: RowSets,
  newer: Newer | undefined,
): Promise<Map<TableAccess, Set<string>>> {
  const changed = new Map<TableAccess, Set<string>>();
  if (newer === undefined) return changed;
  const second = Math.floor(newer.sentAt / 1000);
  for (const [table, given] of rows) {
    const rowHashes = [...(await table.hashes.get(tx, [...given.keys()]))];
    changed.set(table, new Set(rowHashes.flatMap(([id, { at }]) => (at >= second ? id : []))));
  }
  return changed;
}

/**
 * Tries again the rows that were held for an address, as is due whenever a pending change ends.
 * They take none from the rows in `fresh`, which came later. Says whether there were any.
 */
export async function storeBlocked(store: Store, tx: Session, fresh?: RowSets): Promise<boolean> {
  const isNewer = (table: TableAccess, id: string): boolean => fresh?.get(table)?.has(id) ?? false;
  let isAny = false;
  for (const table of store.order) {
    if (!table.isModel || (fresh?.size && !fresh.has(table))) continue;
    for (const [id, { values, isLocal = false }] of await table.held.blocked(tx)) {
      if (isNewer(table, id) || (await store.overlay?.isPending(tx, table, id))) continue;
      isAny = true;
      await table.held.delete(tx, [id]);
      const row = new Map([[table, new Map([[id, table.toCells(values)]])]]);
      await new Placement(store, tx, row, { isNewer, isLocal }).run();
    }
  }
  return isAny;
}

/** Several responses as one, such as a read's pages. Where they disagree, the later one wins. */
export function mergeIncoming(responses: readonly Incoming[]): Incoming {
  if (responses.length === 1) return responses[0] as Incoming;
  const rows: RowSets = new Map();
  for (const response of responses) {
    for (const [table, given] of response.rows) {
      const known = rowsOf(rows, table);
      for (const [id, row] of given) known.set(id, merged(known.get(id), row));
    }
  }
  return {
    rows,
    unstored: responses.flatMap(({ unstored = [] }) => unstored),
    lists: responses.flatMap(({ lists = [] }) => lists),
  };
}
