import { parseDate } from '../../../values/parse-date.js';
import { valueAt } from '../../../values/paths.js';
import type { ItemField } from '../paging/by-item.js';

/** A `Date` header has whole seconds, and takes a while to arrive. */
const CLOCK_SLACK_MS = 2000;

type Rank = number | bigint | string;

/** Finds the highest `from` among a sync's items. */
export class Marks {
  highest: unknown;
  /** The sync may have missed a row, so the next must start where this one did. */
  isUnsure = false;
  readonly #field: ItemField;
  readonly #ranks: Map<string, unknown> | undefined;
  /** When the first page came, by this device's clock, and how far ahead the server's is. */
  #first: { readonly at: number; readonly skew: number } | undefined;

  /** `mayShift` says that pages are counted, so that a row which moves makes another be skipped. */
  constructor(field: ItemField, since: unknown, mayShift: boolean) {
    this.#field = field;
    this.highest = since;
    this.#ranks = mayShift ? new Map() : undefined;
  }

  /** Takes in a page. `idsOf` gives what tells each of its items from all others. */
  take(items: readonly unknown[], headers: Headers, idsOf: () => readonly string[]): void {
    const ids = this.#ranks ? idsOf() : [];
    let highest = this.highest == null ? undefined : rankOf(this.highest);
    items.forEach((item, index) => {
      const value = valueAt(item, this.#field.from);
      if (value == null) return;
      const rank = rankOf(value);
      const isFiner = rank === highest && typeof value === 'string' && isLater(value, this.highest);
      if ((highest === undefined || rank > highest || isFiner) && !this.#isDuringSync(rank))
        [this.highest, highest] = [value, rank];
      const id = ids[index];
      if (!this.#ranks || id === undefined) return;
      // It was changed while the pages were fetched, and has moved down the list.
      if ((this.#ranks.get(id) ?? rank) !== rank) this.isUnsure = true;
      this.#ranks.set(id, rank);
    });
    const skew = (parseDate(headers.get('date'))?.getTime() ?? NaN) - Date.now();
    this.#first ??= { at: Date.now(), skew: Math.abs(skew) > CLOCK_SLACK_MS ? skew : 0 };
  }

  /**
   * A change since the first page must not move the mark. Unless the list is in the order of its
   * changes, a row of an earlier page may have changed just before it, and would never be asked for.
   */
  #isDuringSync(rank: Rank): boolean {
    if (this.#first === undefined || typeof rank === 'string') return false;
    const { at, skew } = this.#first;
    const time = (rank < 1e11 ? Number(rank) * 1000 : Number(rank)) - skew;
    return time >= at && time <= Date.now() + CLOCK_SLACK_MS;
  }
}

/** Text is compared as the number or the time that it spells, so `10` is after `9` in any zone. */
function rankOf(value: unknown): Rank {
  if (value instanceof Date) return value.getTime();
  if (typeof value !== 'string') return value as number | bigint;
  if (/^\d+$/.test(value)) return BigInt(value);
  return /^\d+\.\d+$/.test(value) ? Number(value) : (parseDate(value)?.getTime() ?? value);
}

/** Of two times in one millisecond, the text has the finer digits. */
function isLater(value: string, other: unknown): boolean {
  return value.length === String(other).length && value > String(other);
}
