// Long answers are stored and read in batches, whose edges must not show.
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test } from 'vitest';
import { BATCH_ROWS } from '../../runtime/app/storage/sql.js';
import { generateProject } from '../support/project.js';
import { CACHE_ONLY, listed, sql, startWorld } from './support/world.js';

const COUNT = BATCH_ROWS * 2 + 37;
// Against the order of the table's index.
const names = Array.from({ length: COUNT }, (_, index) => `d${COUNT - index}`);
const last = names.at(-1);

test('keeps order and local columns, through new, changed and deleted rows', async () => {
  const { desserts, queries, bakery } = await startWorld(names);
  expect(listed(await desserts.list().get())).toEqual(names);
  await queries.star({ id: last });
  names.forEach((name, index) => (bakery.desserts.get(name).price = index % 3));
  const { data } = await desserts.list().get();
  expect(data.desserts.items.map(({ id, price, favourite }) => [id, price, favourite])).toEqual(
    names.map((name, index) => [name, index % 3, name === last]),
  );
  expect((await desserts.list().get(CACHE_ONLY)).data).toEqual(data);
  await queries.remove({ id: names[BATCH_ROWS] });
  expect(listed(await desserts.list().get(CACHE_ONLY))).toEqual(names.toSpliced(BATCH_ROWS, 1));
});

test('a row that comes more than once shows in each place', async () => {
  const { desserts, bakery } = await startWorld(names);
  const repeating = names.flatMap((name, index) => (index % 5 ? name : [name, names[0], last]));
  bakery.slice = () => repeating.map((name) => bakery.desserts.get(name));
  expect(listed(await desserts.list().get())).toEqual(repeating);
  expect(listed(await desserts.list().get(CACHE_ONLY))).toEqual(repeating);
});

test('a refused row in the last batch costs only itself', async () => {
  const { desserts, queries } = await startWorld([...names, 'unstorable']);
  expect(listed(await desserts.list().get())).toEqual(names);
  expect(await queries.desserts().all()).toHaveLength(COUNT);
});

test('children follow their parent, and those that waited follow a parent in any batch', async () => {
  const { desserts, reviews, queries, bakery } = await startWorld(names);
  const early = [names[0], last].map((dessertId) => bakery.createReview({ dessertId, text: 'a' }));
  for (const { id } of early) await reviews.byId({ id }).get();
  await desserts.list().get();
  expect(await queries.reviews().all()).toHaveLength(2);
  for (const text of names) bakery.createReview({ dessertId: names[1], text });
  const { data } = await desserts.byId({ id: names[1] }).get();
  expect(data.dessert.reviews.map(({ text }) => text)).toEqual(names);
  expect(await queries.reviews().all()).toHaveLength(COUNT + 2);
});

test('what a trigger does to an earlier batch shows in the result', async () => {
  const { app, desserts } = await startWorld(names);
  const star = `UPDATE dessert SET favourite = TRUE WHERE id = '${names[0]}'`;
  await sql(
    app,
    `CREATE TRIGGER late AFTER INSERT ON dessert WHEN new.id = '${last}' BEGIN ${star}; END`,
  );
  expect((await desserts.list().get()).data.desserts.items[0].favourite).toBe(true);
});

test('local edits outlast a slow answer and eviction, however often the rows were refreshed', async () => {
  const { app, desserts, queries, bakery, server } = await startWorld(names);
  await desserts.list().get();
  await queries.star({ id: names[1] });
  // Enough rounds for the record of writes to be folded.
  for (let price = 2; price < 24; price++) {
    for (const dessert of bakery.desserts.values()) dessert.price = price;
    await desserts.list().get();
  }
  const gate = server.hold();
  const slow = desserts.list().get();
  await gate.arrived;
  for (const id of [names[0], last]) await queries.rename({ id, name: 'mine' });
  gate.release();
  expect(listed(await slow)).toEqual(['mine', ...names.slice(1, -1), 'mine']);
  expect(await app.evict({ olderThan: 0 })).toEqual({ results: 1, rows: COUNT - 3 });
});

/** An app over teams and people, whose `list` gets the answer that `store` is given. */
async function openTeams(tables: string) {
  const project = await generateProject(
    {
      'schema/api.graphql': `
        type Team { id: String!, code: String! }
        type Person { id: Int!, team: String! }
        type Query { teams: [Team!]!, people: [Person!]! }`,
      'queries/all.graphql': 'query List { teams { id code } people { id team } }',
      'sql/tables.sql': tables,
    },
    {
      apis: { api: { graphql: 'schema/api.graphql' } },
      models: { Team: { from: 'api.Team' }, Person: { from: 'api.Person' } },
      repositories: { all: { list: 'api.List' } },
    },
  );
  let answer;
  const apis = { api: { client: { list: async () => answer } } };
  const app = await (
    await project.load()
  ).createApp({ driver: await openSqlite(':memory:'), apis });
  onTestFinished(() => app.close());
  const store = async (given) => ((answer = given), (await app.repositories.all.list().get()).data);
  return { app, store };
}

test.each([
  ['cascades', 'ON UPDATE CASCADE'],
  ['is deferred for a table that refers to itself', ', boss INTEGER REFERENCES person (id)'],
])('a column that rows refer to may change, when its foreign key %s', async (_, rest) => {
  const { app, store } = await openTeams(`
    CREATE TABLE team (id TEXT NOT NULL PRIMARY KEY, code TEXT NOT NULL UNIQUE);
    CREATE TABLE person (id INTEGER PRIMARY KEY, team TEXT NOT NULL REFERENCES team (code) ${rest});`);
  for (const code of ['A', 'B']) {
    const people = names.map((_, id) => ({ id, team: code }));
    expect((await store({ teams: [{ id: 't', code }], people })).people).toMatchObject(people);
  }
  expect(await app.evict({ olderThan: 0 })).toEqual({ results: 1, rows: COUNT + 1 });
});

test('a key that comes in two spellings shows its last values in both places', async () => {
  const { store } = await openTeams(`
    CREATE TABLE team (id TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, code TEXT NOT NULL);
    CREATE TABLE person (id INTEGER PRIMARY KEY, team TEXT NOT NULL);`);
  const ids = ['Bob', ...names, 'bob'];
  const { teams } = await store({ teams: ids.map((id) => ({ id, code: id })), people: [] });
  expect([teams[0].code, teams.at(-1).code]).toEqual(['bob', 'bob']);
});

test('rows that are taken for new, after a list of new ones, are still compared and held', async () => {
  const { app, store } = await openTeams(`
    CREATE TABLE team (id TEXT NOT NULL PRIMARY KEY, code TEXT NOT NULL, note TEXT NOT NULL DEFAULT '');
    CREATE TABLE person (id INTEGER PRIMARY KEY, team TEXT NOT NULL REFERENCES team (id));`);
  const page = (number: number) => {
    const ids = Array.from({ length: 60 }, (_, index) => number * 60 + index);
    return {
      teams: ids.map((id) => ({ id: `t${id}`, code: 'old' })),
      people: ids.map((id) => ({ id, team: `t${id}` })),
    };
  };
  await store(page(0));
  expect(await store(page(1))).toMatchObject(page(1));
  await sql(app, "UPDATE team SET note = 'mine' WHERE id = 't60'");
  const { teams, people } = page(2);
  const mixed = {
    teams: [...teams, { id: 't60', code: 'new' }],
    people: [...people, { id: 999, team: 't180' }],
  };
  const shown = await store(mixed);
  expect(shown).toMatchObject(mixed);
  expect(shown.teams.at(-1).note).toBe('mine');
  expect(await sql(app, 'SELECT count(*) FROM person')).toEqual([[180]]);
  await store(page(3));
  expect(await sql(app, 'SELECT count(*) FROM person')).toEqual([[241]]);
  await store(page(4));
  await app.evict({ olderThan: 0 });
  expect(await sql(app, 'SELECT id, code FROM team')).toEqual([['t60', 'new']]);
});
