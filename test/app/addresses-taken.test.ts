import { describe, expect, test } from 'vitest';
import { ApiError } from '../../runtime/transport/api-error.js';
import { appsOf, everyEngine } from './support/tables.js';
import { CACHE_ONLY } from './support/world.js';

const files = (unique: string, index = '') => ({
  'schema/api.graphql': `
    type Label { id: ID!, name: String!, kind: String! }
    type Query { labels: [Label!]! }
    type Mutation { add(name: String!, kind: String!): Label, edit(id: ID!, kind: String!): Label }`,
  'queries/all.graphql': `
    query List { labels { id name kind } }
    mutation Add($name: String!, $kind: String!) { add(name: $name, kind: $kind) { id name kind } }
    mutation Edit($id: ID!, $kind: String!) { edit(id: $id, kind: $kind) { id name kind } }`,
  'sql/tables.sql': `
    CREATE TABLE label (
      id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL ${unique},
      kind TEXT NOT NULL CHECK (kind <> 'bad'), stars INTEGER NOT NULL DEFAULT 0);
    ${index}
    CREATE TABLE memo (label_id TEXT NOT NULL REFERENCES label (id), body TEXT NOT NULL);
    CREATE TABLE pair (
      one TEXT NOT NULL REFERENCES label (id) ON DELETE CASCADE,
      other TEXT NOT NULL REFERENCES label (id) ON DELETE CASCADE);`,
});
const config = {
  apis: { api: { graphql: 'schema/api.graphql' } },
  models: { Label: { from: 'api.Label' } },
  repositories: {
    labels: {
      list: 'api.List',
      add: { remote: 'api.Add', offline: true, optimistic: { model: 'Label' } },
      edit: { remote: 'api.Edit', offline: true, optimistic: { model: 'Label', key: 'id' } },
    },
  },
};

/** `1:a 2:b` is the labels 1 and 2, named a and b. A third part is the kind. */
const labelsOf = (text: string) =>
  text.split(' ').map((part) => {
    const [id, name, kind = 'plain'] = part.split(':');
    return { id, name, kind };
  });
const spelt = (labels) => labels.map(({ id, name }) => `${id}:${name}`).join(' ');
const offline = () => Promise.reject(new ApiError('network', 'No connection.'));

describe.each(everyEngine)('on %s', (_, dialect, newDatabase) => {
  function starter(...schema: Parameters<typeof files>) {
    const start = appsOf(dialect, newDatabase, files(...schema), config);
    return async () => {
      const world = await start();
      const refresh = (text: string, { labels } = world) => {
        world.answers.list = { labels: labelsOf(text) };
        return labels.list().refresh();
      };
      const table = async ({ query } = world) =>
        (await query('SELECT id, name FROM label ORDER BY name'))
          .map((row) => row.join(':'))
          .join(' ');
      return { ...world, refresh, table };
    };
  }
  const start = starter('UNIQUE');

  test('rows that refer to a value follow it when it is changed or swapped', async () => {
    const pins = 'CREATE TABLE pin (name TEXT NOT NULL REFERENCES label (name), note TEXT);';
    const { refresh, table, query } = await starter('UNIQUE', pins)();
    await refresh('1:a 2:b');
    await query("INSERT INTO pin VALUES ('a', 'one'), ('b', 'two')");
    await query("UPDATE label SET stars = 5 WHERE id = '1'");
    for (const [one, two] of ['cb', 'bc']) {
      const { data, error } = await refresh(`1:${one} 2:${two}`);
      expect([spelt(data.labels), error]).toEqual([`1:${one} 2:${two}`, undefined]);
      expect(data.labels[0].stars).toBe(5);
      expect(await query('SELECT name FROM pin ORDER BY note')).toEqual([[one], [two]]);
    }
    expect(await table()).toBe('1:b 2:c');
  });

  test.each([
    ['reused', '3:c 4:a', '4:a 2:b 3:c'],
    ['swapped', '1:b 2:a', '2:a 1:b 3:c'],
    ['rotated', '1:b 2:c 3:a', '3:a 1:b 2:c'],
    ['shifted', '1:b 2:c 3:d', '1:b 2:c 3:d'],
  ])('a value that is %s is stored', async (_, answer, stored) => {
    const { refresh, table } = await start();
    await refresh('1:a 2:b 3:c');
    const { data, error } = await refresh(answer);
    expect([spelt(data.labels), error, await table()]).toEqual([answer, undefined, stored]);
  });

  test.each([
    ['an expression', '', 'CREATE UNIQUE INDEX by_name ON label (lower(name));'],
    ['some rows', '', "CREATE UNIQUE INDEX by_name ON label (name) WHERE kind = 'plain';"],
    ...(dialect === 'postgres' ? [['the commit', 'UNIQUE DEFERRABLE INITIALLY DEFERRED', '']] : []),
  ])('also where the constraint is on %s', async (_, unique, index) => {
    const { refresh, table } = await starter(unique, index)();
    await refresh('1:a 2:b 3:c');
    const { error } = await refresh('1:b 2:a 4:c');
    expect([error, await table()]).toEqual([undefined, '2:a 1:b 4:c']);
  });

  test('what is local to the losers waits for them, through a restart and an eviction', async () => {
    const { app, open, query, refresh, table } = await start();
    await refresh('1:a 2:b');
    await query("UPDATE label SET stars = 5 WHERE id = '1'");
    await query("INSERT INTO memo VALUES ('1', 'mine')");
    await query("INSERT INTO pair VALUES ('1', '2')");
    await refresh('3:a 4:b');
    expect(await table()).toBe('3:a 4:b');
    await app.close();

    const later = await open();
    await later.app.evict({ olderThan: 0 });
    expect((await refresh('1:x', later)).data.labels).toMatchObject([{ name: 'x', stars: 5 }]);
    expect(await later.query('SELECT * FROM memo')).toEqual([['1', 'mine']]);
    await refresh('2:y', later);
    expect(await later.query('SELECT * FROM pair')).toEqual([['1', '2']]);
  });

  test('a swap keeps local columns and the rows that refer to each', async () => {
    const { query, refresh } = await start();
    await refresh('1:a 2:b');
    await query('UPDATE label SET stars = CAST(id AS INTEGER)');
    await query("INSERT INTO memo VALUES ('1', 'one'), ('2', 'two')");
    expect((await refresh('1:b 2:a')).data.labels).toMatchObject([{ stars: 1 }, { stars: 2 }]);
    expect((await query('SELECT body FROM memo ORDER BY body')).flat()).toEqual(['one', 'two']);
  });

  test('a row that breaks a CHECK costs only itself, displaces nothing, and is reported', async () => {
    const { refresh, table } = await start();
    await refresh('1:a');
    const { data, error, fromCache } = await refresh('2:b 3:a:bad 4:d');
    expect([spelt(data.labels), fromCache, await table()]).toEqual([
      '2:b 4:d',
      false,
      '1:a 2:b 4:d',
    ]);
    expect(error).toMatchObject({
      kind: 'check',
      message: expect.stringContaining('row 3 of "label"'),
    });
  });

  test('of two rows of one answer with the same value, the second is reported', async () => {
    const { refresh, table } = await start();
    const { error } = await refresh('1:a 2:a 3:c');
    expect([error.kind, await table()]).toEqual(['unique', '1:a 3:c']);
  });

  test("a row that the user inserted keeps its place, and results show the server's", async () => {
    const { query, refresh, table } = await start();
    await query("INSERT INTO label VALUES ('own', 'a', 'plain', 1)");
    const { data, error } = await refresh('1:a');
    expect([data.labels, error.kind]).toEqual([[{ ...labelsOf('1:a')[0], stars: 0 }], 'unique']);
    expect(await table()).toBe('own:a');
  });

  test('an optimistic change takes no address', async () => {
    const { labels, refresh, table } = await start();
    await refresh('1:a');
    await expect(labels.add({ name: 'a', kind: 'plain' })).rejects.toMatchObject({
      kind: 'unique',
    });
    expect(await table()).toBe('1:a');
  });

  describe('an unsent create with the same value', () => {
    async function startWithCreate() {
      const world = await start();
      world.answers.add = offline;
      const { key, settled } = await world.labels.add({ name: 'a', kind: 'mine' });
      settled.catch(() => undefined);
      await world.app.outbox.flush();
      await world.query(`INSERT INTO pair VALUES ('${key}', '${key}')`);
      const { data, error } = await world.refresh('1:a');
      expect([spelt(data.labels), error, await world.table()]).toEqual([
        '1:a',
        undefined,
        `${key}:a`,
      ]);
      return world;
    }

    test("is accepted under another, and the server's row then enters the table", async () => {
      const { app, answers, query, table } = await startWithCreate();
      answers.add = { add: labelsOf('2:a2')[0] };
      await app.outbox.flush();
      expect([await table(), await query('SELECT * FROM pair')]).toEqual([
        '1:a 2:a2',
        [['2', '2']],
      ]);
    });

    test("turns out to be the server's row", async () => {
      const { app, answers, query, table } = await startWithCreate();
      answers.add = { add: labelsOf('1:a')[0] };
      await app.outbox.flush();
      expect([await table(), await query('SELECT * FROM pair')]).toEqual(['1:a', [['1', '1']]]);
    });

    test("is refused and kept, and the server's row takes its place", async () => {
      const { app, answers, labels, table } = await startWithCreate();
      answers.add = () => Promise.reject(new Error('The name is taken.'));
      await app.outbox.flush();
      expect(await app.outbox.entries()).toMatchObject([
        { status: 'refused', arguments: { name: 'a' } },
      ]);
      expect([await table(), spelt((await labels.list().get(CACHE_ONLY)).data.labels)]).toEqual([
        '1:a',
        '1:a',
      ]);
    });
  });

  test('rows with pending changes swap their values, and the changes stay', async () => {
    const { answers, labels, refresh } = await start();
    await refresh('1:a 2:b');
    answers.edit = offline;
    for (const id of ['1', '2']) await labels.edit({ id, kind: `mine ${id}` });
    expect((await refresh('1:b 2:a')).data.labels).toMatchObject([
      { name: 'b', kind: 'mine 1' },
      { name: 'a', kind: 'mine 2' },
    ]);
  });
});
