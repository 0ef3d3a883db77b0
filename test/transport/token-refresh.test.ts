import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TokenKeeper } from '../../runtime/transport/token-keeper.js';
import { failure, json, serve } from './loopback.js';
import { sender } from './sender.js';

/** Accepts only the token `new`. `/open` needs none, and `/late` answers after a while. */
const guarded = () =>
  serve(async ({ url, headers }, response) => {
    if (url === '/late') await sleep(300);
    json(response, {}, url === '/open' || headers.authorization === 'Bearer new' ? 200 : 401);
  });

test('one refresh serves waiting and late requests, each replayed with its body', async () => {
  const { url, requests } = await guarded();
  let token = 'old';
  const refreshToken = vi.fn(async () => (token = await sleep(100, 'new')));
  const send = sender({ url, auth: { getToken: async () => token, refreshToken } });
  const post = (path, body) => send({ path, body, method: 'POST', repeatable: false });
  const replies = await Promise.all([
    post('/', 'a'),
    post('/', 'b'),
    post('/late', 'c'),
    vi.waitUntil(() => refreshToken.mock.calls.length, { interval: 1 }).then(() => post('/', 'd')),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  expect(refreshToken.mock.calls).toEqual([['old']]);
  const accepted = requests.filter(({ headers }) => headers.authorization === 'Bearer new');
  expect(accepted.map(({ body }) => body).sort()).toEqual(['a', 'b', 'c', 'd']);
});

test('a request is replayed only once', async () => {
  const { url, requests } = await guarded();
  const send = sender({
    url,
    retries: 3,
    auth: { getToken: () => 'old', refreshToken: () => 'bad' },
  });
  expect((await send()).status).toBe(401);
  expect(requests).toHaveLength(2);
});

test('the new token stays in use when getToken goes on giving the old one', async () => {
  const { url, requests } = await guarded();
  let stored = 'old';
  const send = sender({ url, auth: { getToken: () => stored, refreshToken: () => 'new' } });
  await send();
  await send();
  stored = undefined;
  await send({ path: '/open' });
  const sent = requests.map(({ headers }) => headers.authorization);
  expect(sent).toEqual(['Bearer old', 'Bearer new', 'Bearer new', undefined]);
});

test('a failed refresh fails all that waited, and the next call tries again', async () => {
  const { url } = await guarded();
  const cause = new Error('revoked');
  const refreshToken = vi.fn().mockRejectedValueOnce(cause).mockResolvedValue('new');
  const send = sender({ url, auth: { getToken: () => 'old', refreshToken } });
  for (const error of await Promise.all([failure(send()), failure(send({ path: '/late' }))])) {
    expect(error).toMatchObject({ kind: 'http', status: 401, cause });
  }
  expect((await send()).status).toBe(200);
  expect(refreshToken).toHaveBeenCalledTimes(2);
});

test('the refresh may use the client', async () => {
  const { url } = await guarded();
  const refreshToken = () => sleep(5).then(() => send({ path: '/open' }).then(() => 'new'));
  const send = sender({ url, auth: { getToken: () => 'old', refreshToken } });
  expect((await send()).status).toBe(200);
});

test.each([
  ['at once', (send) => send()],
  ['after an await', (send) => sleep(5).then(() => send())],
  ['without auth', (send) => sleep(5).then(() => send({}, { auth: false }))],
])('a refresh whose own call, made %s, is refused does not wait for itself', async (_, ask) => {
  const { url } = await guarded();
  const refreshToken = vi.fn(() => ask(send).then(({ ok }) => (ok ? 'new' : undefined)));
  const send = sender({ url, timeoutMs: 0, auth: { getToken: () => 'old', refreshToken } });
  expect((await send()).status).toBe(401);
  expect(refreshToken).toHaveBeenCalledOnce();
});

test('one caller giving up does not end the refresh for the others', async () => {
  const { url } = await guarded();
  const leaving = new AbortController();
  const refreshToken = vi.fn(() => (leaving.abort(), sleep(100, 'new')));
  const send = sender({ url, auth: { getToken: () => 'old', refreshToken } });
  const [left, stayed] = await Promise.all([failure(send({}, leaving)), send()]);
  expect([left.kind, stayed.status, refreshToken.mock.calls.length]).toEqual(['aborted', 200, 1]);
});

test('a token that was renewed elsewhere is used without a refresh', async () => {
  const { url } = await guarded();
  const auth = { getToken: vi.fn(() => 'new').mockReturnValueOnce('old'), refreshToken: vi.fn() };
  expect((await sender({ url, auth })()).status).toBe(200);
  expect(auth.refreshToken).not.toHaveBeenCalled();
});

test('an operation that takes no token gets none and refreshes none', async () => {
  const { url, requests } = await guarded();
  const auth = { getToken: () => 'new', refreshToken: vi.fn() };
  expect((await sender({ url, auth })({ security: [] })).status).toBe(401);
  expect(requests[0].headers.authorization).toBeUndefined();
  expect(auth.refreshToken).not.toHaveBeenCalled();
});

test('a call with an authorization header of its own refreshes nothing', async () => {
  const { url } = await guarded();
  const auth = { getToken: () => 'old', refreshToken: vi.fn() };
  expect((await sender({ url, auth })({}, { headers: { Authorization: 'own' } })).status).toBe(401);
  expect(auth.refreshToken).not.toHaveBeenCalled();
});

function fakeTime() {
  vi.useFakeTimers();
  onTestFinished(() => (vi.useRealTimers(), vi.restoreAllMocks()));
}

const slowRefresh = (ms) => () => new Promise((resolve) => setTimeout(resolve, ms, 'new'));

test.each([
  ['with async context', 20_000, 'new'],
  ['without', 5000, 'new'],
  ['without', 20_000, undefined],
])('%s, a call that begins during a refresh of %i ms gets %s', async (platform, ms, token) => {
  fakeTime();
  if (platform === 'without') vi.spyOn(process, 'getBuiltinModule').mockReturnValueOnce(undefined);
  const keeper = new TokenKeeper({ refreshToken: slowRefresh(ms) });
  const first = keeper.lease(false).renew();
  await vi.advanceTimersByTimeAsync(1);
  const second = keeper.lease(keeper.isInsideRefresh).renew();
  await vi.advanceTimersByTimeAsync(ms);
  expect([await first, await second]).toEqual(['new', token]);
});

test('a refresh that never ends gives way to another', async () => {
  fakeTime();
  const refreshToken = vi.fn(() => 'new').mockReturnValueOnce(new Promise(() => {}));
  const keeper = new TokenKeeper({ refreshToken });
  void keeper.lease(false).renew();
  await vi.advanceTimersByTimeAsync(61_000);
  expect(await keeper.lease(false).renew()).toBe('new');
});
