import { median } from '../support/median.js';
import { kysely, preparedDrizzle, raw, tenon, type Contender } from './contenders.js';

const WARM_UP_ROUNDS = 3;
const ROUNDS = 21;
const PEER = 'better-sqlite3';

const products = Array.from({ length: 10_000 }, (_, index) => ({
  id: index + 1,
  name: `Product ${index}`,
  description: index % 3 === 0 ? null : `A description of product number ${index}`,
  price: index / 8 + 0.01,
  stock: index % 50,
  listed: index % 2 === 0,
}));
const ids = products.map(({ id }) => ((id * 7919) % products.length) + 1);

const contenders: Record<string, Contender> = {
  [PEER]: raw(),
  Tenon: await tenon(),
  'Drizzle (prepared)': preparedDrizzle(),
  Kysely: kysely(),
};

/** The contenders take turns within each round, so that a busy machine slows them alike. */
async function compare(
  work: (contender: Contender) => unknown,
  reset?: (contender: Contender) => unknown,
): Promise<Record<string, string>> {
  const times = new Map(Object.keys(contenders).map((name): [string, number[]] => [name, []]));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      await reset?.(contender);
      const start = performance.now();
      await work(contender);
      if (round >= 0) times.get(name)?.push(performance.now() - start);
    }
  }
  const peer = median(times.get(PEER) ?? []);
  const cell = (time: number): string => `${time.toFixed(1)} ms (${(time / peer).toFixed(2)})`;
  return Object.fromEntries([...times].map(([name, own]) => [name, cell(median(own))]));
}

function compareInserts(): Promise<Record<string, string>> {
  return compare(
    (one) => one.insertAll(products),
    (one) => one.run('DELETE FROM product'),
  );
}

const inserts = await compareInserts();
for (const one of Object.values(contenders))
  await one.run('CREATE INDEX by_name ON product (name)');
const indexedInserts = await compareInserts();
console.log(`SQLite in memory on Node ${process.versions.node}: medians, and ratios to ${PEER}.`);
console.table({
  '10,000 point reads': await compare((one) => one.readEach(ids)),
  '10 reads of 1,000 rows': await compare((one) => one.readPages(10, 1000)),
  '10,000 inserts in a transaction': inserts,
  'The same, with an index': indexedInserts,
});
