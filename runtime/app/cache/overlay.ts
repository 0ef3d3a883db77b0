import type { Session } from '../../database/session.js';
import type { Cells, Key } from '../rows/cells.js';
import type { RowSets } from '../rows/orphans.js';
import type { TableAccess } from '../rows/table.js';
import type { EntrySpec } from '../spec.js';

/** How the outbox takes part in what the server's answers do to rows. */
export interface Overlay {
  /** Watchers hear under this name that a temporary key was replaced. */
  readonly topic: string;
  /** What eviction must keep: pending rows, and the parents of rows whose deletion may be undone. */
  needed(tx: Session): Promise<{ ids: string[]; mayReturn: [table: string, row: Cells][] }>;
  dropOldAliases(tx: Session): Promise<void>;
  /** Puts pending changes on top of the server's rows, and takes out those that are to be deleted. */
  cover(
    tx: Session,
    rows: RowSets,
    isNewer: (table: TableAccess, id: string) => boolean,
  ): Promise<RowSets>;
  /** A read is about to store these rows. A create whose reply was lost may be among them. */
  beforeStoring(rows: RowSets): Promise<void>;
  /** An answer's rows are stored, which may have made room for a rollback that had to wait. */
  afterStoring(tx: Session): Promise<void>;
  /** Sends the queued writes that an online one must not pass. Gives its call with the server's keys. */
  beforeWrite<Call extends { readonly args: unknown }>(
    spec: EntrySpec,
    call: Call,
    signal: AbortSignal | undefined,
  ): Promise<Call>;
  /** The ids of fetched rows that look like what this queued write creates, and may be it. */
  twinsOf(session: Session, write: string, table: TableAccess): Promise<string[]>;
  /** Whether a write may yet get the answer to an earlier attempt, with its rows as they were then. */
  awaitsReplay(tx: Session): Promise<boolean>;
  isPending(tx: Session, table: TableAccess, id: string): Promise<boolean>;
  /** Whether a key has the form of a temporary one. Only `resolve` knows if it is one. */
  looksTemporary(key: Key): boolean;
  /** The server has deleted the row. */
  forget(tx: Session, table: TableAccess, key: Key): Promise<void>;
  /** The arguments with the server's keys for temporary ones, and whether any is still unknown. */
  resolve(session: Session, args: unknown): Promise<{ args: unknown; isWaiting: boolean }>;
}
