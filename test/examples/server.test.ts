import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { requestScope, wireServices } from '../../examples/server/container.js';
import { createHandler } from '../../examples/server/create-handler.js';
import { openDatabase } from '../../examples/server/generated/index.js';
import { openDriver } from '../../examples/server/open-driver.js';
import { startServer } from '../../examples/server/start-server.js';
import { createBakeryClient } from '../../generated/index.js';
import { newDatabase, serverUrl } from '../postgres/servers.js';
import { repository, scratchFolder } from '../support/project.js';

const PASSWORD = 'a spoonful of sugar';
const TART = { name: 'Tart', description: 'Apples.' };
const GOOD = { rating: 4, text: 'Good.' };
const refusal = (code: string) => ({ errors: [{ extensions: { code } }] });

async function newUser(url: string, options = {}) {
  const input = { name: 'Ada', email: `${randomUUID()}@example.com`, password: PASSWORD };
  const { signUp: session } = await createBakeryClient({ url }).signUp({ input });
  const refreshes = vi.fn(async () => {
    const { refreshSession } = await api.refreshSession({ refreshToken: session.refreshToken });
    return (session.token = refreshSession.token);
  });
  const auth = { getToken: () => session.token, refreshToken: refreshes };
  const api = createBakeryClient({ url, auth, ...options });
  const dessertId = (await api.createDessert({ input: TART })).createDessert.id;
  return { api, session, refreshes, dessertId, email: input.email };
}

describe.each(serverUrl ? ['PGlite', 'pg'] : ['PGlite'])('on %s', (engine) => {
  let driver, db, container, server, url, ada, bob;

  beforeAll(async () => {
    driver = await openDriver(engine === 'pg' ? await newDatabase() : undefined, undefined);
    db = await openDatabase(driver);
    container = wireServices(db, 600_000);
    server = createServer(createHandler(container));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    url = `http://127.0.0.1:${server.address().port}/graphql`;
    [ada, bob] = await Promise.all([newUser(url), newUser(url)]);
  });

  afterAll(async () => {
    server.close().closeAllConnections();
    await db.close();
  });

  test('the whole graph of services resolves, each with its lifetime', () => {
    const [first, second] = [1, 2].map(() => requestScope(container, new Request(url)));
    const perRequest = Object.keys(first.registrations).filter((name) => {
      expect(first.resolve(name)).toBe(first.resolve(name));
      return first.resolve(name) !== second.resolve(name);
    });
    expect(perRequest.sort()).toEqual(['caller', 'loaders', 'request']);
  });

  test('neither a password nor a token is stored', async () => {
    const tables = ['account', 'session', 'access_token'];
    const rows = await Promise.all(
      tables.map((name) => db.kysely.selectFrom(name).selectAll().execute()),
    );
    const stored = rows
      .flat()
      .flatMap(Object.values)
      .map((value) => (value instanceof Uint8Array ? Buffer.from(value) : value))
      .join();
    expect(stored).toContain(ada.email);
    for (const secret of [PASSWORD, ada.session.token, ada.session.refreshToken]) {
      expect(stored).not.toContain(secret);
    }
  });

  test('signing in takes the right password, and an address has one account', async () => {
    const input = { email: ada.email.toUpperCase(), password: PASSWORD };
    expect((await ada.api.signIn({ input })).signIn.user.email).toBe(ada.email);
    for (const wrong of [{ password: 'another one' }, { email: 'nobody@example.com' }]) {
      await expect(ada.api.signIn({ input: { ...input, ...wrong } })).rejects.toMatchObject(
        refusal('BAD_USER_INPUT'),
      );
    }
    const again = { input: { ...input, name: 'Ada' } };
    await expect(ada.api.signUp(again)).rejects.toMatchObject(refusal('CONFLICT'));
    expect((await ada.api.signUp(again, { idempotencyKey: 'k' })).signUp.user.email).toBe(
      ada.email,
    );
  });

  test('an expired token is refreshed, until its session is signed out', async () => {
    await db.kysely
      .updateTable('access_token')
      .set({ expires_at: new Date(0) })
      .execute();
    expect((await ada.api.getProfile()).profile.email).toBe(ada.email);
    expect(ada.refreshes).toHaveBeenCalledOnce();
    const { api, session } = await newUser(url);
    await api.signOut({ refreshToken: session.refreshToken });
    await expect(api.getProfile()).rejects.toThrow();
    await expect(createBakeryClient({ url }).getProfile()).rejects.toMatchObject({ status: 401 });
  });

  test('only an owner may change a dessert or a review', async () => {
    const { dessertId } = ada;
    const reviewId = (await ada.api.createReview({ dessertId, input: GOOD })).createReview.id;
    const changes = (api) => [
      () => api.updateReview({ reviewId, input: GOOD }),
      () => api.deleteReview({ reviewId }),
      () => api.updateDessert({ dessertId, input: TART }),
      () => api.deleteDessert({ dessertId }),
    ];
    for (const change of changes(bob.api))
      await expect(change()).rejects.toMatchObject(refusal('FORBIDDEN'));
    for (const change of changes(ada.api)) await change();
    for (const change of changes(ada.api))
      await expect(change()).rejects.toMatchObject(refusal('NOT_FOUND'));
  });

  test('bad input is refused with its cause', async () => {
    const { api, dessertId } = bob;
    for (const wrong of [
      { rating: 6 },
      { text: 'See https://example.com' },
      { text: '\0' },
      { text: ' \n' },
    ]) {
      await expect(
        api.createReview({ dessertId, input: { ...GOOD, ...wrong } }),
      ).rejects.toMatchObject(refusal('BAD_USER_INPUT'));
    }
    await expect(api.createReview({ dessertId: 'x', input: GOOD })).rejects.toMatchObject(
      refusal('NOT_FOUND'),
    );
    await expect(api.getDesserts({ page: 0, size: 1 })).rejects.toMatchObject(
      refusal('BAD_USER_INPUT'),
    );
    expect(await api.getDessert({ dessertId: 'x' })).toEqual({ dessert: null });
  });

  test('an edit changes only the fields that it gives', async () => {
    const { api } = bob;
    const input = { ...TART, imageUrl: '/tart.svg' };
    const dessertId = (await api.createDessert({ input })).createDessert.id;
    const change = async (input) => (await api.updateDessert({ dessertId, input })).updateDessert;
    expect(await change({ name: 'Pie' })).toMatchObject({ ...input, name: 'Pie' });
    expect(await change({ imageUrl: null })).toMatchObject({ name: 'Pie', imageUrl: null });
    await expect(change({ name: ' ' })).rejects.toMatchObject(refusal('BAD_USER_INPUT'));
    const reviewId = (await api.createReview({ dessertId, input: GOOD })).createReview.id;
    const { updateReview } = await api.updateReview({ reviewId, input: { rating: 1 } });
    expect(updateReview).toMatchObject({ ...GOOD, rating: 1 });
  });

  test("the menu's cursor outlasts its dessert", async () => {
    const { api } = bob;
    const ids = [];
    for (let count = 0; count < 3; count++)
      ids.unshift((await api.createDessert({ input: TART })).createDessert.id);
    const { nextCursor: after } = (await api.getMenu({ first: 2 })).menu;
    await api.deleteDessert({ dessertId: ids[1] });
    expect((await api.getMenu({ first: 1, after })).menu.items).toMatchObject([{ id: ids[2] }]);
    expect((await api.getMenu({ first: 100, after })).menu.nextCursor).toBeNull();
    const { dessertsByIds } = await api.getDessertsByIds({ ids: [...ids, 'x'] });
    expect(dessertsByIds.map(({ id }) => id)).toEqual([ids[0], ids[2]]);
    for (const wrong of [{ first: 0 }, { first: 1, after: 'x' }])
      await expect(api.getMenu(wrong)).rejects.toMatchObject(refusal('BAD_USER_INPUT'));
  });

  test('a mutation with an Idempotency-Key takes effect once', async () => {
    const { api, dessertId } = bob;
    const send = (input, from = api) =>
      from.createReview({ dessertId, input }, { idempotencyKey: 'once' });
    await expect(send({ ...GOOD, rating: 0 })).rejects.toMatchObject(refusal('BAD_USER_INPUT'));
    const answers = await Promise.all([send(GOOD), send(GOOD), send(GOOD)]);
    expect([...answers, await send(GOOD)]).toEqual(Array(4).fill(answers[0]));
    await expect(send({ ...GOOD, rating: 1 })).rejects.toMatchObject(refusal('CONFLICT'));
    await send({ ...GOOD, rating: 1 }, ada.api);
    expect((await api.getDessert({ dessertId })).dessert).toMatchObject({
      reviewCount: 2,
      rating: 2.5,
    });
  });

  test('a page with its reviews takes four statements, however long it is', async () => {
    for (let count = 0; count < 6; count++) {
      const dessertId = (await bob.api.createDessert({ input: TART })).createDessert.id;
      await bob.api.createReview({ dessertId, input: GOOD });
    }
    const execute = vi.spyOn(driver, 'execute');
    const query = '{ desserts(size: 6) { items { rating reviewCount reviews { authorName } } } }';
    const { data } = await (await fetch(`${url}?${new URLSearchParams({ query })}`)).json();
    expect(data.desserts.items).toEqual(
      Array(6).fill({ rating: 4, reviewCount: 1, reviews: [{ authorName: 'Ada' }] }),
    );
    expect(execute).toHaveBeenCalledTimes(4);
  });
});

test('a data folder is seeded once, and outlasts the server', async () => {
  const dataDir = join(scratchFolder(), 'data');
  for (const desserts of [[TART, { ...TART, name: 'Older' }], [{ ...TART, name: 'Never' }]]) {
    const { url, stop } = await startServer({ dataDir, desserts });
    const page = await createBakeryClient({ url }).getDesserts({ page: 1, size: 9 }).finally(stop);
    expect(page.desserts.items.map(({ name }) => name)).toEqual(['Tart', 'Older']);
  }
});

test.skipIf(!serverUrl)(
  'two processes serve one client, and each sees what the other writes',
  async () => {
    const env = { ...process.env, PORT: '0', DATABASE_URL: await newDatabase() };
    const urls = await Promise.all(
      [1, 2].map(async () => {
        const words = ['--import', 'tsx', 'examples/server/main.ts'];
        const child = spawn(process.execPath, words, {
          cwd: repository,
          env,
          stdio: ['ignore', 'pipe', 'inherit'],
        });
        onTestFinished(async () => {
          child.kill();
          expect(await once(child, 'exit')).toEqual([0, null]);
        });
        return /http\S+/.exec(String(await once(child.stdout, 'data')))[0];
      }),
    );
    let turn = 0;
    const { api, dessertId } = await newUser(urls[0], {
      fetch: (_, init) => fetch(urls[turn++ % 2], init),
    });

    const query = `subscription { reviews(dessertId: "${dessertId}") { text } }`;
    const stream = await fetch(`${urls[0]}?${new URLSearchParams({ query })}`, {
      headers: { accept: 'text/event-stream' },
    });
    const events = stream.body.pipeThrough(new TextDecoderStream()).getReader();
    const hear = async (text: string) => {
      for (let heard = ''; !heard.includes(text);) heard += (await events.read()).value;
    };
    await hear('"reviews":[]');

    turn = 1;
    const send = () => api.createReview({ dessertId, input: GOOD }, { idempotencyKey: 'once' });
    const answer = await send();
    await hear('"reviews":[{"text":"Good."}]');
    expect(await send()).toEqual(answer);
    expect((await api.getDessert({ dessertId })).dessert.reviewCount).toBe(1);
    await events.cancel();
  },
);
