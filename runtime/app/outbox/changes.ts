import type { Session } from '../../database/session.js';
import { valueAt, withValue } from '../../values/paths.js';
import type { Store } from '../cache/store.js';
import { isNullKey, type NamedCells } from '../rows/cells.js';
import { locate } from '../rows/locate.js';
import type { TableAccess } from '../rows/table.js';
import { deletedRefs } from '../writes/deletions.js';
import { optimisticOf, type OptimisticSpec, type WriteSpec } from '../writes/write-spec.js';
import { located } from './pending/late-rows.js';
import type { OutboxRecord, RowChange } from './records.js';
import { newTemporaryKey } from './temporary-keys.js';

/**
 * What a write does to rows. `given` are the caller's values for its own row. When a refused write
 * is corrected, `before` are its old changes, whose given and temporary values stay.
 */
export async function changesOf(
  store: Store,
  tx: Session,
  spec: WriteSpec,
  args: unknown,
  given: NamedCells = {},
  before: readonly RowChange[] = [],
): Promise<Pick<OutboxRecord, 'changes' | 'temporary'>> {
  const changes: RowChange[] = [];
  for (const address of deletedRefs(store, spec, args)) {
    const { model = '', table = '' } = spec.deletes ?? {};
    changes.push(await find(tx, store.table(table), { model, table, values: null }, address));
  }
  const earlier = before.filter(({ values }) => values !== null);
  let temporary: OutboxRecord['temporary'];
  for (const [index, optimistic] of optimisticOf(spec).entries()) {
    const { model, each, creates } = optimistic;
    const table = store.table(optimistic.table);
    const isSecondary = index > 0 || each !== undefined;
    for (const source of sourcesOf(optimistic, args)) {
      const encode = (values: object): NamedCells =>
        table.toNamed(table.encode(values as NamedCells));
      const sent = encode(optimistic.values(source as never, undefined as never));
      const at = earlier.findIndex((change) => change.table === table.name);
      const [old] = at < 0 ? [] : earlier.splice(at, 1);
      const values = {
        ...(old && notSent(old, creates ? [] : table.spec.key)),
        ...encode(parentsOf(store, optimistic, changes)),
        ...sent,
        ...(index === 0 && encode(given)),
      };
      const change = {
        model,
        table: table.name,
        values,
        sent: Object.keys(sent),
        ...(isSecondary && { isSecondary }),
      };
      if (!creates) {
        const address =
          optimistic.address && encode(optimistic.address(source as never, undefined as never));
        changes.push(await find(tx, table, change, address ?? values));
        continue;
      }
      const temporaries = await fillTemporaries(tx, table, optimistic, values, old?.temporaries);
      const column = table.spec.key.find((name) => Object.hasOwn(temporaries ?? {}, name));
      if (column && !isSecondary) temporary = { table: table.name, column, key: values[column] };
      const key = table.keyOf(table.toCells(values));
      // Its parent is not cached, so there is nothing to show it under.
      if (!(isSecondary && isNullKey(key))) changes.push({ ...change, key, creates, temporaries });
    }
  }
  return { changes, temporary };
}

/** The arguments once for each row: as they are, or with each item in place of its list. */
function sourcesOf({ each }: OptimisticSpec, args: unknown): unknown[] {
  if (each === undefined) return [args];
  // GraphQL takes one item for a list of it.
  return [valueAt(args, each)]
    .flat()
    .flatMap((item) => (item == null ? [] : [withValue(args, each, item)]));
}

/** A record of format 1 does not say what was sent, and all its values stay unless replaced. */
function notSent({ values, sent = [] }: RowChange, alsoLeftOut: readonly string[]): NamedCells {
  return Object.fromEntries(
    Object.entries(values ?? {}).filter(
      ([name]) => !sent.includes(name) && !alsoLeftOut.includes(name),
    ),
  );
}

function parentsOf(
  store: Store,
  { parents = {} }: OptimisticSpec,
  changes: readonly RowChange[],
): NamedCells {
  const entries = Object.entries(parents).flatMap(([key, [model, property]]) => {
    const parent = changes.find((change) => change.model === model && change.values !== null);
    const table = parent && store.table(parent.table);
    const value = table?.decodeSome(table.toCells(parent?.values ?? {}))[property];
    return value === undefined ? [] : [[key, value] as const];
  });
  return Object.fromEntries(entries);
}

async function find(
  tx: Session,
  table: TableAccess,
  change: RowChange,
  address: NamedCells,
): Promise<RowChange> {
  const key = await locate(tx, table, address);
  return key === undefined ? { ...change, address } : located(table, change, key);
}

/** Gives each open column that the server will assign a temporary value in `values`. */
async function fillTemporaries(
  tx: Session,
  table: TableAccess,
  { temporaryKey, temporary }: OptimisticSpec,
  values: Record<string, unknown>,
  old: NamedCells = {},
): Promise<NamedCells | undefined> {
  const isOpen = (column: string): boolean =>
    values[column] == null || values[column] === old[column];
  const openKey = table.spec.key.find((column) => isOpen(column) && !temporary?.[column]);
  const kinds = { ...(openKey && temporaryKey && { [openKey]: temporaryKey }), ...temporary };
  const temporaries: Record<string, unknown> = {};
  for (const [column, kind] of Object.entries(kinds).filter(([name]) => isOpen(name)))
    temporaries[column] = values[column] ??= await newTemporaryKey(tx, kind);
  return Object.keys(temporaries).length > 0 ? temporaries : undefined;
}
