import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import type { NamedCells } from '../../rows/cells.js';
import { stranded, type Displaced } from '../../rows/displaced.js';
import type { HeldRow } from '../../rows/held-rows.js';
import type { Removed } from '../../rows/remove-rows.js';
import { milestone, reachMilestone } from '../../storage/milestones.js';
import { exclusively } from '../../storage/sql.js';
import { KeyValueScope } from '../../storage/values.js';
import type { PendingRow } from '../pending/pending-store.js';
import { loadRecords, saveRecord, type RowChange } from '../records.js';
import { indexPendingRows } from './old-records.js';

/** For generated code: a table or a column that a migration gave another name. */
export interface Rename {
  /** The migration's version. */
  readonly in: string;
  readonly table: string;
  /** Absent when it is the table that is renamed. */
  readonly column?: string;
  readonly to: string;
}

/** Records name tables and columns, so those written before a migration must follow its renames. */
export async function followRenames(store: Store, renames: readonly Rename[]): Promise<void> {
  const nameOf = (rename: Rename): string =>
    `rename ${[rename.in, rename.table, rename.column ?? '', rename.to].join(' ')}`;
  const due = async (session: Session): Promise<Rename[]> => {
    const left: Rename[] = [];
    for (const rename of renames)
      if ((await milestone(session, nameOf(rename))) === 0) left.push(rename);
    return left;
  };
  if ((await due(store.session)).length === 0) return;
  await exclusively(store.session, async (tx) => {
    for (const rename of await due(tx)) {
      await follow(store, tx, rename);
      await reachMilestone(tx, nameOf(rename));
    }
    await indexPendingRows(store, tx);
  });
}

async function follow(store: Store, tx: Session, { table, column, to }: Rename): Promise<void> {
  // A migration may spell the name in another case than the table did.
  const isColumn = (name: string): boolean => name.toLowerCase() === column?.toLowerCase();
  const inValues = <Values extends NamedCells | null | undefined>(values: Values): Values => {
    if (!values || column === undefined || Object.hasOwn(values, to)) return values;
    return Object.fromEntries(
      Object.entries(values).map(([name, cell]) => [isColumn(name) ? to : name, cell]),
    ) as Values;
  };
  const inNames = (names: readonly string[]): string[] =>
    names.map((name) => (isColumn(name) ? to : name));
  const tableName = column === undefined ? to : table;
  const inRemoved = (rows: readonly Removed[] | undefined): Removed[] | undefined =>
    rows?.map((row) =>
      row.table !== table
        ? row
        : {
            table: tableName,
            values: inValues(row.values),
            ...(row.unlinked && { unlinked: inNames(row.unlinked) }),
          },
    );
  const inChange = (change: RowChange): RowChange => {
    const { values, address, temporaries, sent } = change;
    if (change.table !== table) return change;
    const renamed = {
      values: inValues(values),
      address: inValues(address),
      temporaries: inValues(temporaries),
    };
    return { ...change, ...renamed, table: tableName, ...(sent && { sent: inNames(sent) }) };
  };

  const owners = new Set([table, ...store.tables.keys()]);
  for (const record of await loadRecords(tx)) {
    const { changes, removed, temporary } = record;
    for (const change of changes) owners.add(change.table);
    const [own = ''] = inNames([temporary?.column ?? '']);
    await saveRecord(tx, {
      ...record,
      changes: changes.map(inChange),
      removed: inRemoved(removed),
      temporary:
        temporary?.table === table ? { ...temporary, table: tableName, column: own } : temporary,
    });
  }
  for (const name of owners) {
    await rewrite<PendingRow>(tx, 'pending', name, name === table ? tableName : name, (row) => ({
      ...row,
      removed: inRemoved(row.removed),
      ...(name === table && {
        base: inValues(row.base),
        changes: row.changes.map((change) => ({ ...change, values: inValues(change.values) })),
      }),
    }));
  }
  for (const name of owners) {
    await rewrite<Displaced>(tx, 'displaced', name, name === table ? tableName : name, (row) => ({
      ...row,
      removed: inRemoved(row.removed) ?? [],
      ...(row.owner?.[0] === table && { owner: [tableName, row.owner[1]] }),
    }));
  }
  const waiting = inRemoved(await stranded.get(tx, ''));
  if (waiting) await stranded.set(tx, [['', waiting]]);
  await rewrite<HeldRow>(tx, 'held', table, tableName, (row) => ({
    ...row,
    values: inValues(row.values),
    defaults: inValues(row.defaults),
  }));
}

async function rewrite<Value>(
  tx: Session,
  kind: string,
  from: string,
  to: string,
  change: (value: Value) => Value,
): Promise<void> {
  const old = new KeyValueScope<Value>(`${kind}:${from}`);
  const records = await old.all(tx);
  await old.clear(tx);
  await new KeyValueScope<Value>(`${kind}:${to}`).set(
    tx,
    Array.from(records, ([id, value]) => [id, change(value)]),
  );
}
