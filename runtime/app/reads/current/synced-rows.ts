import type { Session } from '../../../database/session.js';
import {
  addPages,
  dropPages,
  loadResult,
  pageCount,
  type ResultName,
} from '../../cache/results.js';
import { idOf, type Key } from '../../rows/cells.js';
import type { Skeleton } from '../../rows/load-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { serialize } from '../../storage/tagged-json.js';
import { keysIn, type Keys } from '../fetch/prune.js';

/** How many pages of keys may be added before those that repeat are dropped. */
const LEAST_COMPACTED = 200;
const KEYS_IN_A_PAGE = 5000;

/**
 * The keys of the rows that a sync has brought in, as the pages after the first of its result. So
 * eviction keeps the rows as long as it keeps the mark, and a reset knows which rows to look for.
 */
export class SyncedRows {
  readonly #name: ResultName;
  readonly #table: TableAccess;
  /** How many pages the result had when this sync began, and after its last addition. */
  readonly #before: number;
  #count: number;
  #wasDropped = false;

  constructor(name: ResultName, table: TableAccess, count: number) {
    this.#name = name;
    this.#table = table;
    this.#before = this.#count = count;
  }

  static async open(session: Session, name: ResultName, table: TableAccess): Promise<SyncedRows> {
    return new SyncedRows(name, table, await pageCount(session, name));
  }

  async load(session: Session): Promise<Keys> {
    return keysIn((await loadResult(session, this.#name, 1))?.pages ?? [], this.#table);
  }

  async add(tx: Session, keys: Skeleton['keys']): Promise<void> {
    if (Object.keys(keys).length === 0) return;
    await this.isKept(tx);
    await this.#write(tx, Math.max(1, this.#count), [keys]);
  }

  /** Whether no eviction has dropped the result since this sync began. */
  async isKept(tx: Session): Promise<boolean> {
    const count = await pageCount(tx, this.#name);
    this.#wasDropped ||= count < this.#count;
    this.#count = count;
    return !this.#wasDropped;
  }

  /** Each later sync lists some rows again. Now and then the repeats are dropped. */
  async compact(tx: Session): Promise<void> {
    const isDue =
      Math.floor(this.#count / LEAST_COMPACTED) > Math.floor(this.#before / LEAST_COMPACTED);
    if (this.#before === 0 || !isDue) return;
    const byTable = new Map<string, Map<string, Key>>();
    for (const { keys } of (await loadResult(tx, this.#name, 1))?.pages ?? []) {
      for (const [name, list] of Object.entries(keys)) {
        const known = byTable.get(name) ?? new Map<string, Key>();
        for (const key of list) known.set(idOf(key), key);
        byTable.set(name, known);
      }
    }
    const pages = [...byTable].flatMap(([name, known]) => {
      const keys = [...known.values()];
      return Array.from({ length: Math.ceil(keys.length / KEYS_IN_A_PAGE) }, (_, index) => ({
        [name]: keys.slice(index * KEYS_IN_A_PAGE, (index + 1) * KEYS_IN_A_PAGE),
      }));
    });
    await dropPages(tx, this.#name, 1);
    await this.#write(tx, 1, pages);
  }

  async #write(tx: Session, first: number, pages: readonly Skeleton['keys'][]): Promise<void> {
    const bodies = pages.map((keys) => serialize({ value: null, keys }));
    await addPages(tx, this.#name, first, bodies, { fetchedAt: Date.now(), invalidated: 0 });
    this.#count = first + pages.length;
  }
}
