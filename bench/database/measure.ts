import { median } from '../support/median.js';
import { floor, kysely, preparedDrizzle, raw, tenon, type Contender } from './contenders.js';

const WARM_UP_ROUNDS = 3;
const ROUNDS = 41;

const products = Array.from({ length: 10_000 }, (_, index) => ({
  id: index + 1,
  name: `Product ${index}`,
  description: index % 3 === 0 ? null : `A description of product number ${index}`,
  price: index / 8 + 0.01,
  stock: index % 50,
  listed: index % 2 === 0,
}));
const ids = products.map(({ id }) => ((id * 7919) % products.length) + 1);

const peer = raw();
const contenders = {
  Tenon: tenon,
  Floor: floor,
  'Drizzle (prepared)': preparedDrizzle,
  Kysely: kysely,
};

/** The two take turns within each round, so that a busy machine slows them alike. */
async function compare(
  own: Contender,
  work: (contender: Contender) => unknown,
  reset?: (contender: Contender) => unknown,
): Promise<string> {
  const times: [number[], number[]] = [[], []];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [index, contender] of [peer, own].entries()) {
      await reset?.(contender);
      const start = performance.now();
      await work(contender);
      if (round >= 0) times[index]?.push(performance.now() - start);
    }
  }
  const [theirs, ours] = [median(times[0]), median(times[1])];
  return `${ours.toFixed(1)} / ${theirs.toFixed(1)} ms (${(ours / theirs).toFixed(2)})`;
}

async function measure(own: Contender): Promise<Record<string, string>> {
  const compareInserts = (): Promise<string> =>
    compare(
      own,
      (one) => one.insertAll(products),
      (one) => one.run('DELETE FROM product'),
    );
  const inserts = await compareInserts();
  for (const one of [peer, own]) await one.run('CREATE INDEX by_name ON product (name)');
  const indexedInserts = await compareInserts();
  const figures = {
    '10,000 point reads': await compare(own, (one) => one.readEach(ids)),
    '10 reads of 1,000 rows': await compare(own, (one) => one.readPages(10, 1000)),
    '10,000 inserts in a transaction': inserts,
    'The same, with an index': indexedInserts,
  };
  await peer.run('DROP INDEX by_name');
  return figures;
}

// One library at a time: in turns, whichever allocates next pays to collect Kysely's statements.
const table: Record<string, Record<string, string>> = {};
for (const [name, create] of Object.entries(contenders)) {
  for (const [work, cell] of Object.entries(await measure(await create()))) {
    (table[work] ??= {})[name] = cell;
  }
}
console.log(`SQLite in memory on Node ${process.versions.node}: medians, beside better-sqlite3's.`);
console.table(table);
