import { deepStrictEqual } from 'node:assert';
import type { GetDessertsQuery } from '../../test/cases/app/bakery-graphql/expected/apis/bakery/index.js';
import { median } from '../support/median.js';
import { handWritten, repository, type Contender } from './contenders.js';

const WARM_UP_ROUNDS = 15;
const ROUNDS = 21;

function response(size: number, price: number): GetDessertsQuery {
  const items = Array.from({ length: size }, (_, index) => ({
    id: `dessert-${String(index).padStart(6, '0')}`,
    name: `Dessert ${index}`,
    price,
    bakedAt: new Date(1.7e12 + index * 6e4),
    note: index % 3 === 0 ? null : `What there is to say of dessert number ${index}`,
  }));
  return { desserts: { items, total: size, asOf: new Date(0) } };
}

const contenders = [handWritten(), await repository()];

/** The two take turns within each round, so that a busy machine slows them alike. */
async function compare(
  prepare: (contender: Contender) => unknown,
  work: (contender: Contender) => Promise<unknown>,
): Promise<[number, number]> {
  const times: [number[], number[]] = [[], []];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const results = [];
    for (const [index, contender] of contenders.entries()) {
      await prepare(contender);
      const start = performance.now();
      results.push(await work(contender));
      if (round >= 0) times[index]?.push(performance.now() - start);
    }
    if (round === -1) deepStrictEqual(results[1], results[0]);
  }
  return [median(times[0]), median(times[1])];
}

const table: Record<string, Record<string, string>> = {};
const firstTimes = new Map<string, [number, number]>();
for (const size of [1000, 10_000]) {
  const [first, changed] = [response(size, 1), response(size, 2)];
  const storeFirst = (one: Contender): Promise<unknown> => one.store(first);
  const figures = {
    'store new rows and read back': await compare((one) => one.clear(), storeFirst),
    'store changed rows and read back': await compare(storeFirst, (one) => one.store(changed)),
    'store unchanged rows and read back': await compare(storeFirst, storeFirst),
    'read from the cache': await compare(
      () => undefined,
      (one) => one.read(),
    ),
  };
  for (const [work, [peer, own]] of Object.entries(figures)) {
    const [peerBefore, ownBefore] = firstTimes.get(work) ?? [];
    const growth = (time: number, before?: number): string =>
      before === undefined ? '' : `${(time / before).toFixed(1)} times`;
    firstTimes.set(work, [peer, own]);
    table[`${size.toLocaleString('en')}: ${work}`] = {
      'by hand': `${peer.toFixed(1)} ms`,
      Tenon: `${own.toFixed(1)} ms`,
      ratio: (own / peer).toFixed(2),
      'growth by hand': growth(peer, peerBefore),
      "Tenon's growth": growth(own, ownBefore),
    };
  }
}
console.log(`SQLite in memory on Node ${process.versions.node}: medians.`);
console.table(table);
