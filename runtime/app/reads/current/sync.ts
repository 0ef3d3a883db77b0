import { parseDate } from '../../../values/parse-date.js';
import { valueAt, withValue, type KeyPath } from '../../../values/paths.js';
import { addPages, dropPages, loadResult, type Page } from '../../cache/results.js';
import { parentValues, type Store } from '../../cache/store.js';
import { idOf } from '../../rows/cells.js';
import type { Plan } from '../../spec.js';
import { serializeWithBlobs } from '../../storage/tagged-json.js';
import { confirmAbsent, dropUnstored, keysIn, removeAbsent } from '../fetch/prune.js';
import { depart, storeAnswer, type Removal } from '../fetch/store-answer.js';
import { toArgument, type ItemField } from '../paging/by-item.js';
import { startsAtTop } from '../paging/positions.js';
import { PageWalk } from '../paging/walk-pages.js';
import { isFiltered, listAt } from '../paths.js';
import type { ReadRequest, Sync } from '../read-spec.js';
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

    for await (const { data } of new PageWalk(store, { spec, args }, signal).from()) {
      const { live, tombstones } = sortItems(sync, data);
      const packed = store.pack(spec.result, live, parentValues(spec, args));
      const keys = packed.skeleton.keys[table.name] ?? [];
      marks.take(listAt(data, sync.items), keys.map(idOf));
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
  const tombstones = deleted ? all.filter((item) => valueAt(item, deleted.from)) : [];
  if (tombstones.length === 0) return { live: data, tombstones };
  const others = all.filter((item) => !valueAt(item, deleted?.from));
  return { live: withValue(data, items, others), tombstones };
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

/** Finds the highest `from` among a sync's items. */
class Marks {
  highest: unknown;
  /** The sync may have missed a row, so the next must start where this one did. */
  isUnsure = false;
  readonly #field: ItemField;
  readonly #ranks: Map<string, unknown> | undefined;

  /** `mayShift` says that pages are counted, so that a row which moves makes another be skipped. */
  constructor(field: ItemField, since: unknown, mayShift: boolean) {
    this.#field = field;
    this.highest = since;
    this.#ranks = mayShift ? new Map() : undefined;
  }

  /** `ids` are those of the page's rows, which are its items' unless it has others too. */
  take(items: readonly unknown[], ids: readonly string[]): void {
    let highest = this.highest == null ? undefined : rankOf(this.highest);
    items.forEach((item, index) => {
      const value = valueAt(item, this.#field.from);
      if (value == null) return;
      const rank = rankOf(value);
      const isFiner = rank === highest && typeof value === 'string' && isLater(value, this.highest);
      if (highest === undefined || rank > highest || isFiner)
        [this.highest, highest] = [value, rank];
      const id = ids.length === items.length ? ids[index] : undefined;
      if (!this.#ranks || id === undefined) return;
      // It was changed while the pages were fetched, and has moved down the list.
      if ((this.#ranks.get(id) ?? rank) !== rank) this.isUnsure = true;
      this.#ranks.set(id, rank);
    });
  }
}

/** Text is compared as the number or the time that it spells, so `10` is after `9` in any zone. */
function rankOf(value: unknown): number | bigint | string {
  if (value instanceof Date) return value.getTime();
  if (typeof value !== 'string') return value as number | bigint;
  if (/^\d+$/.test(value)) return BigInt(value);
  return /^\d+\.\d+$/.test(value) ? Number(value) : (parseDate(value)?.getTime() ?? value);
}

/** Of two times in one millisecond, the text has the finer digits. */
function isLater(value: string, other: unknown): boolean {
  return value.length === String(other).length && value > String(other);
}
