import { deepStrictEqual } from 'node:assert';
import { openSqlite } from 'tenon-codegen/node';
import { createApp, type TenonApp } from '../../test/cases/app/bakery-graphql/expected/index.js';

const SIZES = [1000, 10_000] as const;
const BAKED_AT = new Date(1.7e12);

interface Kind {
  write(app: TenonApp, index: number): Promise<unknown>;
  readonly isRefused?: boolean;
}

const rename = ({ repositories }: TenonApp, id: string, name: string): Promise<unknown> =>
  repositories.desserts.update({ id, input: { name } });

const KINDS: Record<string, Kind> = {
  creates: {
    write: ({ repositories }, index) =>
      repositories.desserts.create({
        input: { name: `New ${index}`, price: 1, bakedAt: BAKED_AT },
      }),
  },
  'creates of children': {
    write: ({ repositories }, index) =>
      repositories.reviews.create({ dessertId: `d${index}`, text: 'Good' }),
  },
  'edits of many rows': { write: (app, index) => rename(app, `d${index}`, 'Renamed') },
  'edits of one row': { write: (app, index) => rename(app, 'd0', `Name ${index}`) },
  deletions: {
    write: ({ repositories }, index) => repositories.desserts.remove({ id: `d${index}` }),
  },
  'refused edits': { write: (app, index) => rename(app, `d${index}`, 'Renamed'), isRefused: true },
};

/** A server in the same process, so that the time is Tenon's own. */
function answer(
  operation: string,
  { id, input, dessertId, text }: Record<string, unknown>,
  size: number,
  serial: number,
): object {
  const dessert = (own: unknown): object => ({
    id: own,
    name: 'Dessert',
    price: 1,
    bakedAt: BAKED_AT,
    note: null,
    ...Object(input),
  });
  if (operation === 'GetDesserts') {
    const items = Array.from({ length: size }, (_, index) => dessert(`d${index}`));
    return { desserts: { items, total: size, asOf: BAKED_AT } };
  }
  return {
    createDessert: dessert(`new${serial}`),
    updateDessert: dessert(id),
    deleteDessert: true,
    createReview: { id: String(serial), dessertId, text },
  };
}

/** CPU milliseconds to queue the writes offline and then send them, with one watcher of the outbox. */
async function cost({ write, isRefused = false }: Kind, size: number): Promise<number> {
  let [isOnline, serial, shown] = [true, 0, 0];
  const fetch = (_: string, { body }: RequestInit): Response => {
    if (!isOnline) throw new TypeError('fetch failed');
    const { operationName, variables } = JSON.parse(String(body));
    if (isRefused && operationName !== 'GetDesserts')
      return Response.json({ errors: [{ message: 'No.' }] });
    return Response.json({ data: answer(operationName, variables ?? {}, size, ++serial) });
  };
  const app = await createApp({
    driver: await openSqlite(':memory:'),
    apis: { bakery: { url: 'http://127.0.0.1/', fetch } },
  });
  await app.repositories.desserts.list({}).get();
  isOnline = false;
  app.outbox.watch((entries) => (shown = Math.max(shown, entries.length)));
  globalThis.gc?.();
  const start = process.cpuUsage();
  for (let index = 0; index < size; index++) await write(app, index);
  await app.outbox.flush();
  isOnline = true;
  await app.outbox.flush();
  const { user, system } = process.cpuUsage(start);
  deepStrictEqual([shown, (await app.outbox.entries()).length], [size, isRefused ? size : 0]);
  await app.close();
  return (user + system) / 1000;
}

const table: Record<string, Record<string, string>> = {};
for (const [name, kind] of Object.entries(KINDS)) {
  // The first round warms the engine up.
  await cost(kind, SIZES[0]);
  const [few, many] = [await cost(kind, SIZES[0]), await cost(kind, SIZES[1])];
  table[name] = {
    '1,000': `${few.toFixed(0)} ms`,
    '10,000': `${many.toFixed(0)} ms`,
    growth: `${(many / few).toFixed(1)} times`,
  };
}
console.log(
  'CPU time to queue writes offline and send them, with one watcher, on SQLite in memory.',
);
console.table(table);
