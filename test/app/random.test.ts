import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BAKED_AT } from './support/bakery.js';
import type { Mishap } from './support/server.js';
import { input, sql, startWorld } from './support/world.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 8);
const SEED = Number(process.env.PROPERTY_SEED ?? 5);

/** The same calls, in each protocol's arguments. */
const CALLS = {
  graphql: {
    byId: (id) => ({ id }),
    create: (name) => ({ input: input(name) }),
    update: (id, patch) => ({ id, input: patch }),
    review: (dessertId, text) => ({ dessertId, text }),
    edit: (id, text) => ({ id, text }),
    items: (data) => data.desserts.items,
  },
  openapi: {
    byId: (id) => ({ path: { id } }),
    create: (name) => ({ body: { name, price: 2, bakedAt: BAKED_AT } }),
    update: (id, body) => ({ path: { id }, body }),
    review: (dessertId, text) => ({ path: { dessertId }, body: { text } }),
    edit: (id, text) => ({ path: { id }, body: { text } }),
    items: (data) => data.items,
  },
};

const WRITES = [
  'create',
  'update',
  'update',
  'reprice',
  'remove',
  'review',
  'review',
  'edit',
  'unreview',
];
const OTHERS = ['list', 'list', 'byId', 'flush', 'flush', 'release', 'restart', 'retry', 'star'];
const MISHAPS = [
  'lost reply',
  'lost request',
  'failing',
  'unauthorized',
  'slow reply',
  'slow reply',
  'slow request',
];

const step = fc.record({
  kind: fc.constantFrom(...WRITES, ...OTHERS, ...MISHAPS),
  pick: fc.nat(50),
  flavour: fc.constantFrom('', '', '', '', '', 'bad', 'locked'),
  tab: fc.nat(1),
});

async function play(protocol, steps) {
  const world = await startWorld(['a', 'b', 'locked'], protocol);
  const { server, bakery } = world;
  const calls = CALLS[protocol];
  const tabs = [world, await world.open()];
  const reads: Promise<unknown>[] = [];
  const gates: (() => void)[] = [];
  const gate = () => new Promise<void>((open) => gates.push(open));
  const mishaps: Record<string, () => Mishap> = {
    'lost reply': () => ({ drop: 'reply' }),
    'lost request': () => ({ drop: 'request' }),
    failing: () => ({ status: 503 }),
    unauthorized: () => ({ status: 401 }),
    'slow reply': () => ({ after: gate() }),
    'slow request': () => ({ before: gate() }),
  };
  /** The writes that the outbox took, in order, each with a text that the server's log would have. */
  const taken: { id: string; mark?: string }[] = [];
  const retried = new Set<string>();
  await world.desserts.list().get();

  for (const [index, { kind, pick, flavour, tab }] of steps.entries()) {
    const { app, desserts, reviews, queries } = tabs[tab];
    const oneOf = (items) => items[pick % items.length];
    const dessert = oneOf(await queries.desserts().all())?.id ?? 'a';
    const review = String(oneOf(await queries.reviews().all())?.id ?? 1);
    const mark = `${flavour}<${index}>`;
    const take = async (queued, own?: string) => taken.push({ id: (await queued).id, mark: own });
    const actions = {
      create: () => take(desserts.create(calls.create(mark)), mark),
      update: () => take(desserts.update(calls.update(dessert, { name: mark })), mark),
      reprice: () =>
        take(
          desserts.update(calls.update(dessert, { price: 90_000 + index })),
          ` ${90_000 + index}`,
        ),
      remove: () => take(desserts.remove(calls.byId(dessert))),
      review: () => take(reviews.create(calls.review(dessert, mark)), mark),
      edit: () => take(reviews.update(calls.edit(review, mark)), mark),
      unreview: () => take(reviews.remove(calls.byId(review))),
      list: () => void reads.push(desserts.list().refresh().catch(expected)),
      byId: () => void reads.push(desserts.byId(calls.byId(dessert)).refresh().catch(expected)),
      flush: () => void reads.push(app.outbox.flush().catch(expected)),
      release: () => gates.splice(pick % (gates.length || 1), 1)[0]?.(),
      star: () => queries.star({ id: dessert }),
      async restart() {
        await app.close();
        tabs[tab] = await world.open();
      },
      async retry() {
        const entry = oneOf(
          (await app.outbox.entries()).filter(({ status }) => status === 'refused'),
        );
        for (const { id } of entry ? await app.outbox.entries() : []) retried.add(id);
        if (entry) await app.outbox.retry(entry.id);
      },
    };
    if (kind in mishaps) server.next(mishaps[kind]());
    else await actions[kind]();
    // Lets requests advance by a varying amount.
    await new Promise((done) => (pick % 3 === 0 ? setTimeout(done, pick % 7) : setImmediate(done)));
  }

  server.calm();
  for (const open of gates) open();
  await Promise.all(reads);
  const { app, desserts, queries } = tabs[0];
  while ((await app.outbox.entries()).some(({ status }) => status === 'pending'))
    await app.outbox.flush();

  // No write is lost: each took effect once and in order, or is kept as refused.
  const refused = new Set((await app.outbox.entries()).map(({ id }) => id));
  const marked = taken.filter(({ mark }) => mark !== undefined);
  for (const { id, mark } of marked) {
    expect(
      bakery.applied.filter((line) => line.includes(mark)),
      mark,
    ).toHaveLength(refused.has(id) ? 0 : 1);
  }
  const places = marked
    .filter(({ id }) => !refused.has(id) && !retried.has(id))
    .map(({ mark }) => bakery.applied.findIndex((line) => line.includes(mark)));
  expect(places).toEqual(places.toSorted((left, right) => left - right));
  const deletions = taken.filter(({ id, mark }) => mark === undefined && !refused.has(id));
  expect(bakery.applied.filter((line) => line.startsWith('delete'))).toHaveLength(
    deletions.length - server.needlessDeletes.length,
  );

  // Nobody else wrote to the server, so the tables agree with it without another read.
  const lines = (rows) => rows.map((row) => row.join(' ')).sort();
  const theirs = lines(
    [...bakery.desserts.values()].map(({ id, name, price }) => [id, name, price]),
  );
  expect(
    lines((await queries.desserts().all()).map(({ id, name, price }) => [id, name, price])),
  ).toEqual(theirs);
  expect(lines(await sql(app, 'SELECT id, dessert_id, text FROM review'))).toEqual(
    lines([...bakery.reviews.values()].map(({ id, dessertId, text }) => [id, dessertId, text])),
  );
  expect(await sql(app, "SELECT * FROM _tenon_values WHERE scope LIKE 'pending:%'")).toEqual([]);
  const { data } = await desserts.list().get();
  expect(calls.items(data).map(({ id }) => id)).toEqual([...bakery.desserts.keys()]);
  await world.end();
}

function expected(error) {
  if (error.name !== 'ApiError' && !['closed', 'not-cached', 'unsendable'].includes(error.kind)) throw error;
}

test.each(['graphql', 'openapi'])(
  'over %s, any mix of writes and mishaps ends with cache and server agreeing',
  async (protocol) => {
    const steps = fc.array(step, { minLength: 40, maxLength: 70 });
    await fc.assert(
      fc.asyncProperty(steps, (own) => play(protocol, own)),
      { seed: SEED, numRuns: RUNS, endOnFailure: true },
    );
  },
);
