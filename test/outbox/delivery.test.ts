import { describe, expect, test } from 'vitest';
import { eventually, watched } from '../app/support/world.js';
import { buildForge } from './forge/project.js';
import { tokenOf } from './forge/server.js';
import { offlineWorld, startWorld } from './forge/world.js';

const REST = { protocol: 'openapi' };
const HOUR = 36e5;
const notes = (forge) => forge.applied.map(({ note }) => note);
const create = (call, title = 'new') => call('issues.create', { title, mark: title });
const edit = (call, title, index = 1) => call('issues.edit', { index, title, note: title });

function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

describe('a 409', () => {
  test('waits for the first attempt under its key, which then counts once', async () => {
    const { server, forge, open } = await startWorld(REST);
    const { app, call, statuses } = await open({ api: { timeoutMs: 150 } });
    const slow = gate();
    server.next({ before: slow });
    await create(call);
    await eventually(async () => {
      await app.outbox.flush();
      expect(await app.outbox.entries()).toMatchObject([
        { status: 'pending', error: { status: 409 } },
      ]);
    });
    slow.open();
    await eventually(async () => (await app.outbox.flush(), expect(await statuses()).toEqual([])));
    expect(notes(forge)).toEqual(['new']);
  });

  test('is a real conflict once no first attempt can still be running', async () => {
    const { app, call, reconnect, statuses, skip } = await offlineWorld(REST);
    await edit(call, 'mine');
    await reconnect(() => ({ status: 409 }));
    expect(await statuses()).toEqual(['pending']);
    skip(HOUR);
    await app.outbox.flush();
    expect(await statuses()).toEqual(['refused']);
  });
});

describe('a write that keeps failing', () => {
  test('is refused after `giveUpAfter`, lets the next go, and keeps its key for a retry', async () => {
    const { app, call, server, forge, reconnect, statuses, skip } = await offlineWorld(REST, {
      outbox: { giveUpAfter: '1h' },
    });
    const { id } = await create(call, 'poison');
    await edit(call, 'next');
    await reconnect(({ sent }) => sent.includes('poison') && { status: 504, runs: true });
    skip(HOUR - 60_000);
    await app.outbox.flush();
    expect(await statuses()).toEqual(['pending', 'pending']);
    skip(60_001);
    await app.outbox.flush();
    expect(await statuses()).toEqual(['refused']);
    server.online();
    await (
      await app.outbox.retry(id)
    ).settled;
    expect(notes(forge)).toEqual(['poison', 'next']);
  });

  test('starts its count again after an answer of another kind', async () => {
    const { app, call, server, reconnect, statuses, skip } = await offlineWorld(REST, {
      outbox: { giveUpAfter: '1h' },
    });
    await edit(call, 'mine');
    await reconnect(() => ({ status: 500 }));
    skip(2 * HOUR);
    server.next({ status: 503 });
    await app.outbox.flush();
    await app.outbox.flush();
    expect(await statuses()).toEqual(['pending']);
  });

  test('with a page is given up only if the API answers other calls meanwhile', async () => {
    const { app, call, reconnect, statuses, skip } = await offlineWorld(REST);
    await edit(call, '<script>');
    await reconnect(
      ({ key }) => key && { status: 403, body: '<html>Blocked by the firewall</html>' },
    );
    skip(200 * HOUR);
    await app.outbox.flush();
    expect(await statuses()).toEqual(['pending']);
    await call('labels.list').refresh();
    await app.outbox.flush();
    expect(await statuses()).toEqual(['refused']);
  });
});

test('a wait that the server asks for holds in every tab, against `flush` and a restart', async () => {
  const { app, call, server, open, reconnect, statuses, skip } = await offlineWorld(REST);
  await edit(call, 'mine');
  await reconnect(() => ({ status: 429, headers: { 'retry-after': '600' } }));
  server.online();
  server.requests.length = 0;
  const other = await open();
  await Promise.all([app.outbox.flush(), other.app.outbox.flush()]);
  expect(server.requests).toEqual([]);
  skip(600_000);
  await other.app.outbox.flush();
  expect(await statuses()).toEqual([]);
});

test('a 303 counts when it leads to the row that was created', async () => {
  const { call, server, forge, reconnect, statuses, rows } = await offlineWorld(REST);
  await create(call);
  await reconnect(
    ({ key, method }) =>
      key &&
      method === 'POST' && {
        status: 303,
        runs: true,
        headers: { location: '/repos/app/issues/3' },
      },
  );
  expect(server.requests.at(-1).url).toBe('/repos/app/issues/3');
  expect([await statuses(), notes(forge)]).toEqual([[], ['new']]);
  expect(await rows("SELECT number FROM issue WHERE title = 'new'")).toEqual([[3]]);
});

describe('a refusal inside a successful answer', () => {
  test('`userErrors` and `false` refuse a queued write, and an online deletion deletes nothing', async () => {
    const { app, call, rows, reconnect, titles } = await offlineWorld({ protocol: 'graphql' });
    await rows("INSERT INTO memo VALUES (103, 'mine')");
    await edit(call, 'bad');
    await call('issues.remove', { index: 2 });
    await reconnect();
    expect(await app.outbox.entries()).toMatchObject([
      {
        status: 'refused',
        error: {
          kind: 'declined',
          answer: { editIssue: { userErrors: [{ message: 'Not allowed.' }] } },
        },
      },
      { status: 'refused', error: { answer: { removeIssue: false } } },
    ]);
    expect(await call('issues.removeNow', { index: 2 })).toEqual({ removeIssue: false });
    expect([await titles(), await rows('SELECT text FROM memo')]).toEqual([
      ['first', 'locked'],
      [['mine']],
    ]);
  });

  test('`refusedWhen` names another sign, or turns them off', async () => {
    const project = await buildForge({ protocol: 'graphql' }, ({ repositories: { issues } }) => {
      issues.edit.refusedWhen = 'editIssue.issue.labels';
      issues.remove.refusedWhen = false;
    });
    const { call, forge, reconnect, statuses } = await offlineWorld(
      { protocol: 'graphql' },
      { module: await project.load() },
    );
    forge.issue({ repo: 'app', index: 1 }).labels = [{ id: 1 }];
    await edit(call, 'fine');
    await call('issues.remove', { index: 2 });
    await reconnect();
    expect(await statuses()).toEqual(['refused']);
  });

  test("an error in place of the promised row is not the API's yes", async () => {
    const { call, reconnect, statuses, titles } = await offlineWorld(REST);
    await edit(call, 'mine');
    await reconnect(() => ({ status: 200, body: { ok: false, error: 'read_only' } }));
    expect([await statuses(), await titles()]).toEqual([['refused'], ['first', 'locked']]);
  });
});

describe('tokens', () => {
  test('a locked keychain and a refresh that fails for now only hold the queue', async () => {
    let [isLocked, refreshes, tokens] = [true, 0, { accessToken: 'old' }];
    const tokenStorage = {
      get: () => (isLocked ? Promise.reject(new Error('The keychain is locked.')) : tokens),
      set: (_, given) => void (tokens = given),
    };
    const refreshTokens = () =>
      ++refreshes === 1 ? Promise.reject(new TypeError('fetch failed')) : 'fresh';
    const { server, forge, open } = await startWorld(REST);
    const { app, call } = await open({ tokenStorage, api: { refreshTokens } });
    server.always(({ account }) => account !== 'fresh' && { status: 401 });
    const { settled } = await edit(call, 'mine');
    await app.outbox.flush();
    expect(await app.outbox.entries()).toMatchObject([
      { status: 'pending', error: { message: 'The keychain is locked.' } },
    ]);
    isLocked = false;
    await settled;
    expect([notes(forge), refreshes]).toEqual([['mine'], 2]);
  });

  test.each([
    ['JWTs', (name) => tokenOf(name)],
    ['opaque tokens', (name) => ({ accessToken: name, account: name })],
  ])("with %s, a write waits for its own account and holds up no other's", async (_, tokensOf) => {
    const { app, call, forge, reconnect } = await offlineWorld(REST);
    await app.tokens.forge.set(tokensOf('ann'));
    await edit(call, 'signed in');
    await app.tokens.forge.clear();
    await edit(call, 'expired');
    await app.tokens.forge.set(tokensOf('bob'));
    await edit(call, 'other', 2);
    await reconnect();
    expect(await app.outbox.entries()).toMatchObject([
      { account: 'ann', error: { kind: 'unsendable' } },
      { account: 'ann' },
    ]);
    await app.tokens.forge.set(tokensOf('ann'));
    await app.outbox.flush();
    expect(forge.applied.map(({ note, account }) => `${account} ${note}`)).toEqual([
      'bob other',
      'ann signed in',
      'ann expired',
    ]);
  });

  test("the app's own `getToken` tells the account too, even when it changes at the last moment", async () => {
    let [user, callsLeft] = ['ann', Infinity];
    const getToken = async () => tokenOf(callsLeft-- > 0 ? user : 'bob');
    const { app, call, server, forge } = await offlineWorld(REST, { api: { auth: { getToken } } });
    await edit(call, 'mine');
    await app.outbox.flush();
    server.online();
    callsLeft = 1;
    await app.outbox.flush();
    await app.outbox.flush();
    expect(forge.applied).toEqual([]);
    [user, callsLeft] = ['ann', Infinity];
    await app.outbox.flush();
    expect(forge.applied).toMatchObject([{ account: 'ann' }]);
  });
});

describe('an online write', () => {
  test('goes after a queued one to its row, or not at all, and does not wait for other rows', async () => {
    const { call, server, forge, reconnect } = await offlineWorld(REST);
    await edit(call, 'earlier');
    await reconnect(({ key }) => key && { status: 500 });
    await expect(call('issues.editNow', { index: 1, title: 'refused' })).rejects.toMatchObject({
      status: 500,
    });
    await call('issues.editNow', { index: 2, title: 'other', note: 'other' });
    server.online();
    await call('issues.editNow', { index: 1, title: 'later', note: 'later' });
    expect(notes(forge)).toEqual(['other', 'earlier', 'later']);
  });

  test("waits for the key that another tab's slow create will get", async () => {
    const { server, forge, open } = await startWorld(REST);
    const [one, other] = [await open(), await open()];
    const slow = gate();
    server.next({ after: slow });
    const { row } = await create(one.call);
    await eventually(() => expect(server.requests).toHaveLength(1));
    setTimeout(slow.open, 1500);
    await other.call('issues.editNow', { index: row.number, title: 'later', note: 'later' });
    expect(forge.applied).toMatchObject([{ note: 'new' }, { note: 'later', mark: 'new' }]);
  });
});

describe.each(['graphql', 'openapi'])(
  'over %s, a create whose reply was lost shows once',
  (protocol) => {
    test.each([
      ['when it can be sent again', undefined],
      ['while writes still fail', { status: 503 }],
    ])('%s', async (_, mishap) => {
      const { app, call, server, rows, reconnect, titles } = await offlineWorld({ protocol });
      const { key } = await create(call);
      await rows(`UPDATE issue SET draft = 'mine' WHERE id = ${key}`);
      await reconnect(() => ({ drop: 'reply' }));
      server.always(({ key: own }) => own && mishap);
      const { data } = await call('issues.list').refresh();
      expect([await titles(), (data.issues ?? data).length]).toEqual([
        ['first', 'locked', 'new'],
        3,
      ]);
      server.online();
      await app.outbox.flush();
      expect(await rows("SELECT number, draft FROM issue WHERE title = 'new'")).toEqual([
        [3, 'mine'],
      ]);
    });
  },
);

test('a watcher is given the same objects for the entries that did not change', async () => {
  const { app, call } = await offlineWorld(REST);
  const { until } = watched(app.outbox.watch);
  const [first, second] = [await edit(call, 'a'), await edit(call, 'b'), await edit(call, 'c')];
  const before = await until((entries) => entries.length === 3);
  await app.outbox.discard(second.id);
  const after = await until((entries) => entries.length === 2);
  expect(after[0].id).toBe(first.id);
  expect(after[1]).toBe(before[2]);
});
