import type { Session } from '../../database/session.js';
import { toMilliseconds, type Age } from '../../values/age.js';
import { exclusively, run } from '../storage/sql.js';
import { dropRows, dropAside, type RowCutoffs } from './evict-rows.js';
import { dropResult, linkPages } from './page-links.js';
import type { Store } from './store.js';

/** What an eviction is to drop. Give one or more. */
export interface EvictOptions {
  /**
   * Drops results of at least this age. Age is counted up to their API's last answer, so nothing
   * grows older while the app cannot reach its server.
   */
  readonly olderThan?: Age | undefined;
  /** Drops the oldest results until at most this many remain. */
  readonly maxResults?: number | undefined;
  /** Drops the oldest results, but never the newest, until the models' tables have at most this many rows. */
  readonly maxRows?: number | undefined;
}

/** How much an eviction dropped. */
export interface Eviction {
  readonly results: number;
  readonly rows: number;
}

interface ResultAge {
  readonly id: string;
  readonly api: string;
  readonly fetchedAt: number;
}

/** Drops the results that are too old or too many, unless watched, and the rows that only they held. */
export async function evict(
  store: Store,
  options: EvictOptions,
  watched: ReadonlySet<string | undefined>,
): Promise<Eviction> {
  const { age, maxResults, maxRows } = checked(options);
  return exclusively(store.session, async (tx) => {
    const all = await resultsByAge(tx);
    const { cutoffOf, ...cutoffs } = await findCutoffs(tx, all, age);
    for (const table of store.order) if (table.isModel) await table.hashes.flush(tx);
    await linkPages(tx);
    const left: ResultAge[] = [];
    let results = 0;
    for (const result of all.filter(({ id }) => !watched.has(id))) {
      if (result.fetchedAt > cutoffOf(result.api) && all.length - results <= maxResults) {
        left.push(result);
      } else {
        await dropResult(tx, result.id);
        results++;
      }
    }
    const isBounded = maxResults < Infinity || maxRows < Infinity;
    let rows = await dropRows(store, tx, isBounded ? { ...cutoffs, released: Infinity } : cutoffs);

    let excess = maxRows < Infinity ? (await countRows(store, tx)) - maxRows : 0;
    for (const result of [undefined, ...left.filter((own) => own !== all.at(-1))]) {
      if (excess <= 0) break;
      // The rows that no result has go first.
      if (result) {
        await dropResult(tx, result.id);
        results++;
      }
      const unlisted = result ? -Infinity : Infinity;
      const dropped = await dropRows(store, tx, { unlisted, released: Infinity });
      rows += dropped;
      excess -= dropped;
    }
    await dropAside(store, tx, isBounded && age === undefined ? Infinity : cutoffs.released);
    await store.overlay?.dropOldAliases(tx);
    return { results, rows };
  });
}

function checked({ olderThan, ...limits }: EvictOptions = {}): {
  age: number | undefined;
  maxResults: number;
  maxRows: number;
} {
  const { maxResults = Infinity, maxRows = Infinity } = limits;
  for (const [name, limit] of Object.entries({ maxResults, maxRows })) {
    if (typeof limit !== 'number' || !(limit >= 0))
      throw new TypeError(`\`${name}\` must be a number from 0 up, but is ${String(limit)}.`);
  }
  if (olderThan === undefined && limits.maxResults === undefined && limits.maxRows === undefined)
    throw new TypeError('`evict` needs `olderThan`, `maxResults` or `maxRows`.');
  const age = olderThan === undefined ? undefined : toMilliseconds(olderThan);
  return { age, maxResults, maxRows };
}

/** Oldest first. */
async function resultsByAge(tx: Session): Promise<ResultAge[]> {
  const sql =
    'SELECT id, min(operation) AS operation, max(fetched_at) AS fetched FROM _tenon_results GROUP BY id ORDER BY fetched, id';
  return (await run(tx, sql)).map(([id, operation, fetchedAt]) => ({
    id: id as string,
    api: (operation as string).split('.')[0] ?? '',
    fetchedAt: Number(fetchedAt),
  }));
}

/** The times up to which things count as old. An age of 0 means everything, online or not. */
async function findCutoffs(
  tx: Session,
  results: readonly ResultAge[],
  age: number | undefined,
): Promise<RowCutoffs & { cutoffOf: (api: string) => number }> {
  const now = Date.now();
  const before = (time: number): number =>
    age === undefined ? -Infinity : age === 0 ? now : Math.min(now, time) - age;
  const lastAnswers = new Map(results.map(({ api, fetchedAt }) => [api, fetchedAt]));
  const sql = 'SELECT stored_at FROM _tenon_journal ORDER BY seq DESC LIMIT 1';
  const latest = Number((await run(tx, sql))[0]?.[0] ?? 0);
  return {
    cutoffOf: (api) => before(lastAnswers.get(api) ?? 0),
    released: before(Math.max(latest, ...lastAnswers.values())),
    // A row that no result has may be from any API.
    unlisted: before(lastAnswers.size > 0 ? Math.min(...lastAnswers.values()) : latest),
  };
}

async function countRows({ order }: Store, tx: Session): Promise<number> {
  let count = 0;
  for (const { sqlName } of order.filter(({ isModel }) => isModel))
    count += Number((await run(tx, `SELECT count(*) AS count FROM ${sqlName}`))[0]?.[0]);
  return count;
}
