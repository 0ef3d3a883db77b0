import pg from 'pg';
import { openPostgres } from 'tenon-codegen/postgres';
import { openDatabase } from '../../test/cases/postgres/catalog/expected/index.js';
import { median } from '../support/median.js';

const WARM_UP_ROUNDS = 10;
const ROUNDS = 61;
const PRODUCTS = 10_000;
const COLUMNS = 'id, name, description, price, sold, listed, added_at';

interface Contender {
  byId(id: number): Promise<unknown>;
  page(limit: number): Promise<unknown>;
}

const WORK: Record<string, (contender: Contender) => Promise<unknown>> = {
  async '200 point reads'(contender) {
    for (let count = 0; count < 200; count++) await contender.byId(((count * 7919) % PRODUCTS) + 1);
  },
  '200 point reads at once': (contender) =>
    Promise.all(Array.from({ length: 200 }, (_, index) => contender.byId(index + 1))),
  async '3 reads of 1,000 rows'(contender) {
    for (let count = 0; count < 3; count++) await contender.page(1000);
  },
};

/** Reads through generated code, beside named statements on the same pool. */
export async function compareReads(connectionString: string): Promise<void> {
  const schema = `tenon_bench_${process.pid}`;
  const pool = new pg.Pool({ connectionString, options: `-c search_path=${schema}`, max: 4 });
  await pool.query(`CREATE SCHEMA ${schema}`);
  try {
    const db = await openDatabase(await openPostgres(pool));
    await db.productQueries.fill({ count: PRODUCTS });
    await pool.query('ANALYZE product');
    const [byId, page] = ['WHERE id = $1', 'ORDER BY id LIMIT $1'].map(
      (rest) => `SELECT ${COLUMNS} FROM product ${rest}`,
    ) as [string, string];
    const peer: Contender = {
      byId: (id) => pool.query({ name: 'by id', text: byId, values: [id] }),
      page: (limit) => pool.query({ name: 'page', text: page, values: [limit] }),
    };
    const tenon: Contender = {
      byId: (id) => db.productQueries.selectById({ id }).one(),
      page: (limit) => db.productQueries.selectPage({ limit }).all(),
    };
    const table: Record<string, object> = {};
    for (const [name, work] of Object.entries(WORK)) table[name] = await compare(work, peer, tenon);
    const { rows } = await pool.query<{ server_version: string }>('SHOW server_version');
    console.log(
      `PostgreSQL ${rows[0]?.server_version}: medians, and the median of each round's ratio.`,
    );
    console.table(table);
    await db.close();
  } finally {
    await pool.query(`DROP SCHEMA ${schema} CASCADE`);
    await pool.end();
  }
}

/** The two take turns at going first, so that a busy machine slows them alike. */
async function compare(
  work: (contender: Contender) => Promise<unknown>,
  peer: Contender,
  tenon: Contender,
): Promise<object> {
  async function time(contender: Contender): Promise<number> {
    const start = performance.now();
    await work(contender);
    return performance.now() - start;
  }
  const rounds: { theirs: number; ours: number }[] = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const times =
      round % 2 === 0
        ? { theirs: await time(peer), ours: await time(tenon) }
        : { ours: await time(tenon), theirs: await time(peer) };
    if (round >= 0) rounds.push(times);
  }
  return {
    'pg (prepared)': `${median(rounds.map(({ theirs }) => theirs)).toFixed(1)} ms`,
    Tenon: `${median(rounds.map(({ ours }) => ours)).toFixed(1)} ms`,
    Ratio: median(rounds.map(({ theirs, ours }) => ours / theirs)).toFixed(2),
  };
}
