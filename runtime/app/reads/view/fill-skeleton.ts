import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import { findTombstones } from '../../cache/tombstones.js';
import { unpack } from '../../cache/unpack.js';
import { idOf, type Cells, type NamedCells } from '../../rows/cells.js';
import { loadRows, type RowLists, type SeenRows, type Skeleton } from '../../rows/load-rows.js';
import type { TableAccess } from '../../rows/table.js';
import type { Plan } from '../../spec.js';
import { addAddressTopics, rowTopic, unknownPartOf } from '../changes.js';
import { identify } from './identity.js';

/** A row that a skeleton refers to, and that is not there. */
export type Hole = readonly [table: TableAccess, id: string];

export interface Filled {
  /** `GONE` when it cannot do without a row that is missing. */
  readonly value: unknown;
  readonly rows: RowLists;
  readonly holes: readonly Hole[];
}

export interface FillOptions {
  /** The `parent` columns that come from the arguments. */
  readonly given?: NamedCells | undefined;
  /** Rows that this transaction has read already. */
  readonly seen?: ReadonlyMap<TableAccess, SeenRows> | undefined;
  /** Is told what the value depends on. */
  readonly topics?: string[] | undefined;
}

/** Joins a skeleton with the rows that the tables have now. */
export async function fillSkeleton(
  store: Store,
  session: Session,
  plan: Plan | undefined,
  skeleton: Skeleton,
  { given, seen, topics }: FillOptions,
): Promise<Filled> {
  const rows = new Map(await loadRows(session, store.tables, skeleton, seen));
  const holes: Hole[] = [];
  for (const [name, found] of rows) {
    const table = store.table(name);
    const keys = skeleton.keys[name] ?? [];
    const ids = found.map((row, at) => idOf(keys[at] ?? (row && table.keyOf(row))));
    const gone = await findTombstones(session, table, ids);
    const shown = found.map((row, at) =>
      gone.size > 0 && gone.has(ids[at] ?? '') ? undefined : row,
    );
    rows.set(name, shown);
    topics?.push(unknownPartOf(name));
    shown.forEach((row, at) => {
      if (row === undefined) {
        holes.push([table, ids[at] ?? '']);
        // A row can come back without an answer naming it, as by a rollback that had to wait.
        topics?.push(name);
      } else if (topics) {
        topics.push(rowTopic(table, ids[at] ?? ''));
        addRowTopics(table, row, topics);
      }
    });
  }
  return { value: unpackRows(store, plan, skeleton, rows, given), rows, holes };
}

function addRowTopics(table: TableAccess, row: Cells, topics: string[]): void {
  topics.push(rowTopic(table, idOf(table.keyOf(row))));
  addAddressTopics(table, row, topics);
  // A related object follows its foreign key, to a row that may not be cached yet.
  for (const { isFollowed, parent, columns, references } of table.parents) {
    if (!isFollowed) continue;
    const values = table.positions(columns).map((at, index) => [references[index], row[at]]);
    const wanted = parent.toCells(Object.fromEntries(values));
    topics.push(rowTopic(parent, idOf(parent.keyOf(wanted))));
    addAddressTopics(parent, wanted, topics);
  }
}

/** Like `unpack`, and gives each row its identity. */
export function unpackRows(
  store: Store,
  plan: Plan | undefined,
  skeleton: Skeleton,
  rows: RowLists,
  given: NamedCells | undefined,
  isAnswer = false,
): unknown {
  const origins = new Map<unknown, string>();
  const value = unpack(plan, skeleton, { tables: store.tables, rows, given, origins, isAnswer });
  identify(store, origins);
  return value;
}
