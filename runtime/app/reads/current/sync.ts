import { valueAt, withValue, type KeyPath } from '../../../values/paths.js';
import { addPages, dropPages, loadResult, type Page } from '../../cache/results.js';
import { parentValues, type Store } from '../../cache/store.js';
import { idOf, type Key } from '../../rows/cells.js';
import type { Plan } from '../../spec.js';
import { serializeWithBlobs } from '../../storage/tagged-json.js';
import { confirmAbsent, dropUnstored, keysIn, removeAbsent } from '../fetch/prune.js';
import { depart, storeAnswer, type Removal } from '../fetch/store-answer.js';
import { toArgument, type ItemField } from '../paging/by-item.js';
import { startsAtTop } from '../paging/positions.js';
import { PageWalk } from '../paging/walk-pages.js';
import { isFiltered, listAt } from '../paths.js';
import type { ReadRequest, Sync } from '../read-spec.js';
import { Marks } from './marks.js';
import { SyncedRows } from './synced-rows.js';

export interface SyncSpec extends ItemField {
  /** The argument that takes the mark. */
  readonly argument: KeyPath;
  readonly items: KeyPath;
  /** The table of the items. */
  readonly table: string;
  /** The field that marks a tombstone, and how to read a tombstone's key. */
  readonly deleted?: { readonly from: KeyPath; readonly key: Plan };
  /** The dotted paths of the arguments that are no filter. With any other, a reset deletes nothing. */
  readonly unfiltered: readonly string[];
}

/** A sync's first stored page: its last response that had items, and where the next sync starts. */
interface SyncPage extends Page {
  readonly mark?: unknown;
}

/**
 * For generated code: fetches what has changed since the last time. Each page is stored as it comes,
 * so memory does not grow with the rows.
 */
export function syncChanges(sync: SyncSpec): Sync {
  return async (store, request, { isReset, signal }) => {
    const { spec } = request;
    const table = store.table(sync.table);
    const start = await depart(store, signal);
    const [head] = ((await loadResult(store.session, request, 0, 1))?.pages ?? []) as SyncPage[];
    const since = isReset ? undefined : head?.mark;
    const args =
      since === undefined
        ? request.args
        : withValue(request.args, sync.argument, toArgument(since, sync));
    const synced = await SyncedRows.open(store.session, request, table);
    const absent = isReset ? await synced.load(store.session) : new Map<string, unknown>();
    const marks = new Marks(sync, since, !!spec.paging && spec.paging.by !== 'cursor');
    let [shown, error, pageCount, sent] = [
      undefined as Page | undefined,
      undefined as Error | undefined,
      0,
      start,
    ];

    for await (const { data, headers } of new PageWalk(store, { spec, args }, signal).from()) {
      const { live, tombstones } = sortItems(sync, data);
      const packed = store.pack(spec.result, live, parentValues(spec, args));
      const keys = packed.skeleton.keys[table.name] ?? [];
      marks.take(listAt(data, sync.items), headers, () => idsIn(store, request, sync, data, keys));
      for (const key of absent.size > 0 ? keys : []) absent.delete(idOf(key));
      dropUnstored(absent, table, packed);
      if (!shown || listAt(live, sync.items).length > 0) shown = packed.skeleton;
      const remove = removalOf(store, request, sync, tombstones);
      const answer = { ...sent, incoming: packed, remove, result: [request, 'added'] as const };
      const failure = await storeAnswer(store, answer, async (tx, stored) => {
        await synced.add(tx, packed.skeleton.keys);
        // A replayed answer may undo what this page has brought, so the next sync brings it again.
        if (await store.overlay?.awaitsReplay(tx)) marks.isUnsure = true;
        return stored.error;
      });
      error ??= failure;
      pageCount++;
      sent = await depart(store, signal);
    }

    if (isFiltered(args, sync.unfiltered) || !startsAtTop(spec.paging, args)) absent.clear();
    if (pageCount > 1) {
      const liveIn = (data: unknown): unknown => sortItems(sync, data).live;
      await confirmAbsent(store, { spec, args }, table, absent, signal, liveIn);
    }
    const remove: Removal = (tx, newer, touched) =>
      removeAbsent(store, tx, table, absent, newer, touched);
    const incoming = { rows: new Map() };
    // A deletion is judged against all that was stored since the first page was asked for.
    const last = { ...(absent.size > 0 ? start : sent), incoming, remove };
    await storeAnswer(store, { ...last, result: [request, 'replaced'] }, async (tx, { about }) => {
      // A row that was not stored must be asked for again, as must all that an eviction has dropped.
      const isKept = await synced.isKept(tx);
      const mark = !isKept ? undefined : error || marks.isUnsure ? head?.mark : marks.highest;
      const body = await serializeWithBlobs({ ...shown, mark });
      await dropPages(tx, request, 0, 1);
      await addPages(tx, request, 0, [body], about);
      await synced.compact(tx);
    });
    return error;
  };
}

function sortItems(
  { items, deleted }: SyncSpec,
  data: unknown,
): { live: unknown; tombstones: unknown[] } {
  const all = listAt(data, items);
  const tombstones = deleted ? all.filter((item) => isTombstone(item, deleted.from)) : [];
  if (tombstones.length === 0) return { live: data, tombstones };
  const others = all.filter((item) => !isTombstone(item, deleted?.from));
  return { live: withValue(data, items, others), tombstones };
}

/** How servers spell "not deleted" in text. Go and .NET give the year 1 for no time, and MySQL 0. */
const UNSET = /^(0|false|000[01]-.*)$/i;

function isTombstone(item: unknown, field: KeyPath | undefined): boolean {
  const value = valueAt(item, field);
  return !!value && !UNSET.test(value instanceof Date ? value.toJSON() : String(value));
}

/** An id for each of a page's items, tombstones included. `keys` are those of its live rows. */
function idsIn(
  store: Store,
  { spec, args }: ReadRequest,
  { items, deleted, table }: SyncSpec,
  data: unknown,
  keys: readonly Key[],
): string[] {
  const all = listAt(data, items);
  const isPlain = keys.length === all.length && !all.some((one) => isTombstone(one, deleted?.from));
  if (isPlain) return keys.map(idOf);
  // The page has tombstones, or rows of the same table inside its items.
  return all.map((item) => {
    const [plan, value] =
      deleted && isTombstone(item, deleted.from)
        ? [{ list: deleted.key }, [item]]
        : [spec.result, withValue(data, items, [item])];
    const own = store.pack(plan, value, parentValues(spec, args)).skeleton.keys[table] ?? [];
    return idOf(own[0]);
  });
}

function removalOf(
  store: Store,
  { spec, args }: ReadRequest,
  { deleted, table: name }: SyncSpec,
  tombstones: readonly unknown[],
): Removal | undefined {
  if (!deleted || tombstones.length === 0) return undefined;
  const table = store.table(name);
  const { skeleton } = store.pack({ list: deleted.key }, tombstones, parentValues(spec, args));
  return async (tx, newer, touched) => {
    for (const [id, key] of keysIn([skeleton], table))
      if (!newer.at(`row ${name}`, id)) await store.remove(tx, table, key, touched);
  };
}
