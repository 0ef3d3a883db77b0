import type { Session } from '../../database/session.js';
import { idOf, isNullKey, type Cells, type Key } from '../rows/cells.js';
import { displacedIn, stranded, takeDisplaced } from '../rows/displaced.js';
import { linkedTargets } from '../rows/links.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import { forgetRows, LOOSE, markRows, RELEASED, SETTLED, WRITTEN } from '../rows/row-hashes.js';
import type { TableAccess } from '../rows/table.js';
import { run } from '../storage/sql.js';
import { rowTarget } from './page-links.js';
import type { Store } from './store.js';

/** A row that no result has may go if it was last stored up to this time, in milliseconds. */
export interface RowCutoffs {
  /** For a row whose result was evicted. */
  readonly released: number;
  /** For any other. */
  readonly unlisted: number;
}

type Returning = readonly (readonly [table: string, row: Cells])[];

/** Drops the old rows that only responses wrote and that nothing needs. Gives their number. */
export async function dropRows(store: Store, tx: Session, cutoffs: RowCutoffs): Promise<number> {
  const { pending, returning } = await findNeeds(store, tx);
  const candidates: RowSets = new Map();
  for (const table of store.order.filter(({ isModel }) => isModel).reverse()) {
    for (const [id, row] of await findUnused(tx, table, cutoffs)) {
      if (!pending.has(`${table.name} ${id}`)) rowsOf(candidates, table).set(id, row);
    }
  }
  let count = 0;
  // A row that goes may be the last to have referred to another.
  for (let before = -1; count > before;) {
    before = count;
    for (const [table, unused] of candidates)
      count += await dropUnreferenced(tx, table, unused, returning);
  }
  return count;
}

/** The rows with pending changes, and the rows that may come back and will then need their parents. */
async function findNeeds(
  store: Store,
  tx: Session,
): Promise<{ pending: Set<string>; returning: Returning }> {
  const { ids, mayReturn } = (await store.overlay?.needed(tx)) ?? { ids: [], mayReturn: [] };
  const aside = [...(await stranded.all(tx)).values()].flat();
  for (const table of store.order.filter(({ isModel }) => isModel)) {
    for (const { removed, isLocal } of (await displacedIn(table).all(tx)).values())
      if (isLocal) for (const row of removed) aside.push(row);
  }
  const kept = aside.map(
    ({ table, values }) => [table, store.tables.get(table)?.toCells(values) ?? []] as const,
  );
  return { pending: new Set(ids), returning: [...mayReturn, ...kept] };
}

/** Looks only at rows that were stored, or that a result let go of, since they were last found in use. */
async function findUnused(
  tx: Session,
  table: TableAccess,
  { released, unlisted }: RowCutoffs,
): Promise<Map<string, Cells>> {
  const { name, hashes } = table;
  const rowHashes = new Map([
    ...(await hashes.marked(tx, LOOSE, unlisted)),
    ...(await hashes.marked(tx, RELEASED, released)),
  ]);
  const used = await inResults(tx, table, [...rowHashes.keys()]);
  const free = [...rowHashes.keys()].filter((id) => !used.has(id));
  const rows = await table.byKey(tx, await toKeys(tx, table, free));
  await forgetRows(
    tx,
    name,
    free.filter((id) => !rows.has(id)),
  );
  const written = [...rows.keys()].filter((id) => rowHashes.get(id)?.local === WRITTEN);
  await markRows(tx, name, [...used, ...written], SETTLED);
  const isUnused = ([id, row]: [string, Cells]): boolean =>
    hashes.isUntouched(row, rowHashes.get(id));
  return new Map([...rows].filter(isUnused));
}

async function inResults(
  tx: Session,
  { name }: TableAccess,
  ids: readonly string[],
): Promise<Set<string>> {
  const linked = await linkedTargets(
    tx,
    ids.map((id) => rowTarget(name, id)),
  );
  return new Set(ids.filter((id) => linked.has(rowTarget(name, id))));
}

/** Turns ids back into keys, with the types that a stored key has. */
async function toKeys(tx: Session, table: TableAccess, ids: readonly string[]): Promise<Key[]> {
  const [sample] = ids.length > 0 ? await run(tx, `${table.selectAll} LIMIT 1`) : [];
  if (sample === undefined) return [];
  const typed = (text: string, part: number): unknown => {
    const like = sample[table.key[part] ?? 0];
    if (like instanceof Date) return new Date(text);
    if (like instanceof Uint8Array) return Uint8Array.from(text.split(','), Number);
    if (typeof like === 'boolean') return text === 'true';
    if (typeof like !== 'number' && typeof like !== 'bigint') return text;
    if (String(Number(text)) === text) return Number(text);
    return /^-?\d+$/.test(text) ? BigInt(text) : text;
  };
  return ids.map((id) =>
    table.key.length === 1 ? typed(id, 0) : (JSON.parse(id) as string[]).map(typed),
  );
}

async function dropUnreferenced(
  tx: Session,
  table: TableAccess,
  unused: Map<string, Cells>,
  returning: Returning,
): Promise<number> {
  let free = [...unused];
  for (const { child, columns, references } of table.children) {
    const [own, theirs] = [table.positions(references), child.positions(columns)];
    const keys = free.map(([, row]) => table.keyOf(row, own)).filter((key) => !isNullKey(key));
    const absent = returning.filter(([name]) => name === child.name).map(([, cells]) => cells);
    const referred = new Set(
      [...(await child.select(tx, columns, keys)), ...absent].map((row) =>
        idOf(child.keyOf(row, theirs)),
      ),
    );
    free = free.filter(([, row]) => !referred.has(idOf(table.keyOf(row, own))));
  }
  await table.delete(
    tx,
    table.spec.key,
    free.map(([, row]) => table.keyOf(row)),
  );
  const ids = free.map(([id]) => id);
  await forgetRows(tx, table.name, ids);
  for (const id of ids) unused.delete(id);
  return ids.length;
}

/** Drops the old held and displaced rows that nothing needs, and that hold nothing of the user's. */
export async function dropAside(store: Store, tx: Session, cutoff: number): Promise<void> {
  const { pending } = await findNeeds(store, tx);
  for (const table of store.order.filter(({ isModel }) => isModel)) {
    const old = [...(await table.held.all(tx))].flatMap(([id, { isLocal, at = 0 }]) =>
      isLocal || at > cutoff || pending.has(`${table.name} ${id}`) ? [] : id,
    );
    const used = await inResults(tx, table, old);
    await table.held.delete(
      tx,
      old.filter((id) => !used.has(id)),
    );
    for (const [id, { isLocal, owner, at = 0 }] of await displacedIn(table).all(tx)) {
      if (!isLocal && !owner && at <= cutoff) await takeDisplaced(tx, store.tables, table, id);
    }
  }
}
