import type { Session } from '../../database/session.js';
import { merged } from '../rows/cells.js';
import type { SeenRows } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import type { PutOptions } from '../rows/put-batch.js';
import { putRows } from '../rows/put-rows.js';
import type { TableAccess } from '../rows/table.js';
import type { Newer, Touched } from './journal.js';
import type { Incoming, UnstoredRow } from './pack.js';
import type { Store } from './store.js';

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

/** The one way in for the server's rows, whether a read, a write, a sync or a stream brought them. */
export async function ingest(
  store: Store,
  tx: Session,
  { rows, unstored = [] }: Incoming,
  { newer, touched, ...options }: IngestOptions,
): Promise<Ingested> {
  const isNewer = (table: TableAccess, id: string): boolean =>
    (newer.isUnknown && !options.isLocal) ||
    (!newer.isEmpty && newer.at(`row ${table.name}`, id) > 0);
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
  const covered = store.overlay ? await store.overlay.cover(tx, current, isNewer) : current;
  const seen = await putRows(tx, store.order, covered, { ...options, isNewer });
  await store.overlay?.afterStoring?.(tx);
  return { seen, unstored, error: unstored[0]?.error };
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
  return { rows, unstored: responses.flatMap(({ unstored = [] }) => unstored) };
}
