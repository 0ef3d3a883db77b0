import { openSqlite } from 'tenon-codegen/node';
import { describe, expect, test, vi } from 'vitest';
import { DessertsRepository } from '../cases/app/bakery-graphql/expected/index.js';
import { CACHE_ONLY, input, listed, namesOf, sql, startWorld, watched } from './support/world.js';

describe('preferences', () => {
  test('have defaults, are watched across processes, and outlast a restart and a sign-out', async () => {
    const { app, open } = await startWorld();
    const { states, until } = watched((listener) => app.preferences.watch('fontSize', listener));
    await until((size) => size === 16);
    const other = (await open()).app;
    await other.preferences.set('darkMode', true);
    await other.preferences.set('fontSize', 20);
    await until((size) => size === 20);
    await app.preferences.reset('fontSize');
    await until((size) => size === 16);
    await app.signOut();
    expect(states).toEqual([16, 20, 16]);
    expect(await (await open()).app.preferences.get('darkMode')).toBe(true);
  });

  test('refuse another type, and give the default for one that an earlier version stored', async () => {
    const { app } = await startWorld();
    await expect(app.preferences.set('recent', [1])).rejects.toThrow('type of its default');
    await expect(app.preferences.get('constructor')).rejects.toThrow('no preference');
    await sql(
      app,
      `INSERT INTO _tenon_values VALUES ('preferences', 'window', '{"width":"wide"}')`,
    );
    expect(await app.preferences.get('window')).toEqual({ width: 800 });
  });
});

describe('tokens', () => {
  const needsFresh = ({ token }) => (token === 'Bearer fresh' ? undefined : { status: 401 });

  test('are sent after a restart, and refreshed once for all processes', async () => {
    const { app, server, open } = await startWorld();
    await app.tokens.bakery.set({ accessToken: 'old', refreshToken: 'once' });
    server.always(needsFresh);
    const refreshTokens = vi.fn(async () => 'fresh');
    const apps = [await open({ refreshTokens }), await open({ refreshTokens })];
    await Promise.all(apps.map(({ desserts }) => desserts.list().get()));
    expect(refreshTokens).toHaveBeenCalledExactlyOnceWith(
      { accessToken: 'old', refreshToken: 'once' },
      expect.anything(),
    );
    expect(await app.tokens.bakery.get()).toEqual({ accessToken: 'fresh', refreshToken: 'once' });
  });

  test('a refresh that ends after a sign-out does not sign in again', async () => {
    const { server, open } = await startWorld();
    const { app } = await open({
      auth: { refreshToken: async () => (await app.signOut(), 'fresh') },
    });
    await app.tokens.bakery.set('old');
    server.always(needsFresh);
    await expect(app.apis.bakery.getNames()).rejects.toMatchObject({ status: 401 });
    expect(await app.tokens.bakery.get()).toBeUndefined();
  });

  test("can be kept elsewhere, and give way to the user's own `getToken`", async () => {
    const { server, open } = await startWorld();
    const keychain = new Map();
    const { app } = await open({}, { tokenStorage: keychain });
    await app.tokens.bakery.set('kept');
    await app.apis.bakery.getNames();
    await (await open({ auth: { getToken: () => 'own' } })).app.apis.bakery.getNames();
    expect(server.requests.map(({ token }) => token)).toEqual(['Bearer kept', 'Bearer own']);
    expect(await sql(app, "SELECT * FROM _tenon_values WHERE value LIKE '%kept%'")).toEqual([]);
    await app.signOut();
    expect(keychain.get('bakery')).toBeUndefined();
  });
});

describe('sign-out', () => {
  test('clears cache and tokens, tells watchers, and has them read again after a sign-in', async () => {
    const { app, desserts, queries, bakery, server, open } = await startWorld();
    bakery.createReview({ dessertId: 'a', text: 'private' });
    await app.tokens.bakery.set('secret');
    await desserts.byId({ id: 'a' }).get();
    const watchers = [
      watched(desserts.list().watch),
      watched((await open()).desserts.list().watch),
    ];
    for (const { until } of watchers) await until(({ data }) => data);
    await sql(app, "INSERT INTO purchase VALUES ('a')");
    const sent = server.requests.length;
    await app.signOut({ clear: (tx) => tx.kysely.deleteFrom('purchase').execute() });
    for (const { until } of watchers) {
      expect(await until(({ data }) => !data)).toMatchObject({
        status: 'error',
        error: { kind: 'signed-out' },
      });
    }
    expect([
      await queries.desserts().all(),
      await queries.reviews().all(),
      server.requests.length,
    ]).toEqual([[], [], sent]);
    expect(
      await sql(app, 'SELECT scope FROM _tenon_values UNION ALL SELECT id FROM _tenon_results'),
    ).toEqual([['meta']]);
    await app.tokens.bakery.set('next user');
    for (const { until } of watchers) await until(({ data, error }) => data && !error);
  });

  test('discards answers that are on their way, to any process', async () => {
    const { app, desserts, queries, server, open } = await startWorld();
    const other = await open();
    const calls = [];
    for (const call of [
      desserts.list().get,
      other.desserts.list().get,
      () => desserts.createNow({ input: input('x') }),
    ]) {
      const gate = server.hold();
      calls.push({ gate, outcome: call().catch((error) => error.kind) });
      await gate.arrived;
    }
    await app.signOut();
    for (const { gate } of calls) gate.release();
    expect(await Promise.all(calls.map(({ outcome }) => outcome))).toEqual(
      Array(3).fill('signed-out'),
    );
    expect(await queries.desserts().all()).toEqual([]);
  });

  test('refuses to drop unsent writes unless told to', async () => {
    const { app, desserts, queries, server, bakery } = await startWorld();
    await app.tokens.bakery.set('secret');
    server.offline();
    const { settled } = await desserts.create({ input: input('unsent') });
    await app.outbox.flush();
    await expect(app.signOut()).rejects.toMatchObject({ kind: 'unsent-writes' });
    expect([await app.tokens.bakery.getToken(), namesOf(await queries.desserts().all())]).toEqual([
      'secret',
      ['unsent'],
    ]);
    await app.signOut({ discardUnsent: true });
    await expect(settled).rejects.toMatchObject({ kind: 'signed-out' });
    server.online();
    await app.outbox.flush();
    expect([bakery.applied, await queries.desserts().all()]).toEqual([[], []]);
  });
});

describe('eviction', () => {
  test('drops old results and the rows that only they brought in', async () => {
    const kept = [
      'bookmarked',
      'edited',
      'in a newer result',
      'own',
      'pending',
      'starred',
      'with a memo',
      'written',
    ];
    const { app, desserts, queries, bakery, server } = await startWorld([
      ...kept,
      'plain',
      'reviewed',
    ]);
    bakery.createReview({ dessertId: 'reviewed', text: 'cached' });
    await sql(app, "INSERT INTO dessert VALUES ('own', 'x', 5, '2020-01-01', NULL, 0)");
    await Promise.all([desserts.list().get(), desserts.byId({ id: 'reviewed' }).get()]);
    await queries.star({ id: 'starred' });
    await queries.rename({ id: 'edited', name: 'edited ' });
    await desserts.updateNow({ id: 'written', input: { price: 3 } });
    await sql(app, "INSERT INTO memo VALUES ('with a memo', 'mine')");
    await sql(app, "INSERT INTO bookmark VALUES ('bookmarked')");
    for (const dessert of bakery.desserts.values()) dessert.price = 8;
    await desserts.list().get();
    expect(await app.evict({ olderThan: '1d' })).toEqual({ results: 0, rows: 0 });

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * 864e5 });
    try {
      await desserts.byId({ id: 'in a newer result' }).get();
      server.offline();
      await desserts.update({ id: 'pending', input: { price: 4 } });
      expect(await app.evict({ olderThan: '1d' })).toEqual({ results: 2, rows: 4 });
    } finally {
      vi.useRealTimers();
    }
    expect(namesOf(await queries.desserts().all())).toEqual(kept);
    await expect(desserts.list().get(CACHE_ONLY)).rejects.toMatchObject({ kind: 'not-cached' });
  });

  test('knows the rows of a long list, whose defaults were not all read back', async () => {
    const { app, desserts, queries } = await startWorld(
      Array.from({ length: 50 }, (_, index) => `d${index}`),
    );
    expect((await desserts.list().get()).data).toStrictEqual(
      (await desserts.list().get(CACHE_ONLY)).data,
    );
    await queries.star({ id: 'd40' });
    expect(await app.evict({ olderThan: 0 })).toEqual({ results: 1, rows: 49 });
  });

  test('remembers a local change through many refreshes, and through an earlier eviction', async () => {
    const { app, desserts, queries, bakery } = await startWorld();
    await desserts.list().get();
    await queries.star({ id: 'a' });
    for (const price of [2, 3, 4]) {
      for (const dessert of bakery.desserts.values()) dessert.price = price;
      await desserts.list().get();
      await app.evict({ olderThan: '1d' });
    }
    expect(await app.evict({ olderThan: 0 })).toEqual({ results: 1, rows: 2 });
    expect(namesOf(await queries.desserts().all())).toEqual(['a']);
  });

  test('spares what is being watched, and refuses a malformed age', async () => {
    const { app, desserts } = await startWorld();
    const { until, stop } = watched(desserts.list().watch);
    await until(({ data }) => data);
    expect(await app.evict({ olderThan: 0 })).toEqual({ results: 0, rows: 0 });
    stop();
    expect(await app.evict({ olderThan: 0 })).toEqual({ results: 1, rows: 3 });
    await expect(app.evict({ olderThan: 'a week' })).rejects.toThrow('Expected an age');
  });
});

describe('createApp', () => {
  test('takes a fake client and a subclass, and builds each on first use', async () => {
    const { open } = await startWorld();
    const made = vi.fn();
    class Own extends DessertsRepository {
      made = made();
      async count() {
        return listed(await this.list().get()).length;
      }
    }
    const client = {
      getDesserts: async () => ({
        desserts: { items: [{ id: 'x', note: null, ...input('fake') }], total: 1 },
      }),
    };
    const { createApp } = await import('../cases/app/bakery-graphql/expected/index.js');
    const app = await createApp({
      driver: await openSqlite(':memory:'),
      apis: { bakery: { client } },
      repositories: { desserts: Own },
    });
    expect(made).not.toHaveBeenCalled();
    const { count } = app.repositories.desserts;
    expect([await count(), made.mock.calls.length]).toEqual([1, 1]);
    await app.close();
    const { reviews } = await open({}, { repositories: { reviews: ({ db }) => ({ db }) } });
    expect(reviews.db.bakeryQueries).toBeDefined();
  });

  test('closes after online writes, cuts reads short, and refuses later calls', async () => {
    const { app, desserts, server, open } = await startWorld(['a']);
    const [readGate, writeGate] = [server.hold(), server.hold()];
    const read = desserts
      .list()
      .get()
      .catch((error) => error.kind);
    await readGate.arrived;
    const write = desserts.updateNow({ id: 'a', input: { name: 'last' } });
    await writeGate.arrived;
    const closed = app.close();
    expect(await read).toBe('closed');
    writeGate.release();
    await Promise.all([write, closed, app.close()]);
    await expect(desserts.remove({ id: 'a' })).rejects.toMatchObject({ kind: 'closed' });
    expect(namesOf(await (await open()).queries.desserts().all())).toEqual(['last']);
  });

  test('refuses a database whose own tables are of a newer Tenon', async () => {
    const { app, open } = await startWorld();
    await sql(app, "UPDATE _tenon_versions SET version = 99 WHERE component = 'app'");
    await expect(open()).rejects.toMatchObject({ kind: 'newer-database' });
  });
});
