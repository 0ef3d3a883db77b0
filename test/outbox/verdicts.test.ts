import { withResponse } from 'tenon-codegen/runtime';
import { describe, expect, test } from 'vitest';
import { tokenOf } from './forge/server.js';
import { offlineWorld, startWorld } from './forge/world.js';

const DAY = 864e5;
const coded = (code) => ({ errors: [{ message: 'No.', extensions: { code } }] });
const page = (status, body = '<!-- gateway --><meta http-equiv="refresh" content="0">') => ({
  status,
  body,
});
const redirect = (status) => ({ status, headers: { location: '/login' } });
const problem = (status, headers?) => ({ status, headers, body: { message: 'No.' } });

// Each answer, with its verdict and the protocol that it is for, if only one.
const ANSWERS = [
  ['no connection', { drop: 'request' }, 'unreachable'],
  ['a page', page(200), 'unreachable'],
  ['a page of script', page(200, '<script>location = "/portal"</script>'), 'unreachable'],
  ["a firewall's 403 page", page(403, '<html><h1>Blocked</h1></html>'), 'unreachable'],
  ["a proxy's 404 page", page(404, '<!DOCTYPE html><title>No such site</title>'), 'unreachable'],
  ['511', problem(511), 'unreachable'],
  ['an empty 200', { status: 200 }, 'unreachable'],
  [
    'JSON that is not GraphQL',
    { status: 200, body: { message: 'Hello' } },
    'unreachable',
    'graphql',
  ],
  ['a 301 to a login', redirect(301), 'unreachable'],
  ['a 303 to a login', redirect(303), 'unreachable'],
  ['a 307 to a login', redirect(307), 'unreachable'],
  ...[408, 425, 429, 503].map((status) => [`${status}`, problem(status), 'busy']),
  ['403 with Retry-After', problem(403, { 'retry-after': '0' }), 'busy'],
  [
    '403 with no rate left',
    problem(403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '0' }),
    'busy',
  ],
  ['THROTTLED', { status: 200, body: coded('THROTTLED') }, 'busy', 'graphql'],
  [
    'RATE_LIMITED',
    { status: 200, body: { errors: [{ message: 'No.', type: 'RATE_LIMITED' }] } },
    'busy',
    'graphql',
  ],
  ...[500, 501, 502, 504].map((status) => [`${status}`, problem(status), 'failing']),
  [
    'INTERNAL_SERVER_ERROR',
    { status: 200, body: coded('INTERNAL_SERVER_ERROR') },
    'failing',
    'graphql',
  ],
  ['401', problem(401), 'unauthenticated'],
  [
    'invalid_token in a header',
    problem(400, { 'www-authenticate': 'Bearer error="invalid_token"' }),
    'unauthenticated',
  ],
  [
    'invalid_token in the body',
    { status: 403, body: { error: 'invalid_token' } },
    'unauthenticated',
  ],
  [
    'UNAUTHENTICATED',
    { status: 200, body: coded('UNAUTHENTICATED') },
    'unauthenticated',
    'graphql',
  ],
  ...[404, 410].map((status) => [`${status}`, problem(status), 'gone']),
  ...[400, 403, 409, 422].map((status) => [`${status}`, problem(status), 'refused']),
  ["a web server's 413 page", page(413, '<html><h1>Too large</h1></html>'), 'refused'],
  ['another GraphQL error', { status: 200, body: coded('FORBIDDEN') }, 'refused', 'graphql'],
];

const passing = {
  read: 'cache',
  retried: true,
  refreshes: 0,
  edit: 'pending',
  deletion: 'pending',
  afterADay: 'pending',
};
const final = {
  read: 'rejects',
  retried: false,
  refreshes: 0,
  edit: 'refused',
  deletion: 'refused',
  afterADay: 'refused',
};
const OUTCOMES = {
  unreachable: passing,
  busy: passing,
  failing: { ...passing, afterADay: 'refused' },
  unauthenticated: { ...passing, read: 'rejects', refreshes: 1 },
  gone: { ...final, deletion: undefined },
  refused: final,
};

describe.each(['graphql', 'openapi'])('over %s', (protocol) => {
  const answers = ANSWERS.filter(([, , , only = protocol]) => only === protocol);

  test.each(answers)('%s is read the same way by all', async (_, answer, verdict) => {
    const { server, open, skip } = await startWorld({ protocol });
    let refreshes = 0;
    const { app, call, statuses } = await open({
      api: { retries: 1, refreshTokens: () => (refreshes++, tokenOf('ann')) },
    });
    await app.tokens.forge.set(tokenOf('ann'));
    await call('labels.list').get();
    await call('issues.list').get();
    server.always(() => answer);
    server.requests.length = 0;
    const read = await call('labels.list')
      .get()
      .then(
        ({ fromCache }) => fromCache && 'cache',
        () => 'rejects',
      );
    const outcome = { read, retried: server.requests.length === 2, refreshes };

    const { id } = await call('issues.remove', { index: 1 });
    await app.outbox.flush();
    const [deletion] = await statuses();
    await app.outbox.discard(id);
    await call('comments.create', { issueId: 103, text: 'mine' });
    await app.outbox.flush();
    const [edit] = await statuses();
    skip(DAY + 1);
    await app.outbox.flush();
    const [afterADay] = await statuses();

    // A read may be redirected to its resource's new place, so it takes what it finds there.
    const isFollowed = protocol === 'openapi' && answer.headers?.location;
    // The REST deletion promises no body, so an empty one is its own answer.
    const isOwnAnswer = protocol === 'openapi' && answer.status === 200 && !answer.body;
    expect({ ...outcome, edit, deletion, afterADay }).toEqual({
      ...OUTCOMES[verdict],
      ...(isFollowed && { retried: false }),
      ...(isOwnAnswer && { deletion: undefined }),
    });
  });

  test('`classify` has the last word', async () => {
    const classify = (error) => (error.status === 423 ? 'busy' : undefined);
    const { call, reconnect, statuses } = await offlineWorld({ protocol }, { api: { classify } });
    await call('issues.edit', { index: 1, title: 'mine' });
    await reconnect(() => problem(423));
    expect([await statuses(), (await call('labels.list').get()).fromCache]).toEqual([
      ['pending'],
      true,
    ]);
    await reconnect(() => problem(422));
    expect(await statuses()).toEqual(['refused']);
  });

  test('`withResponse` shows the status and headers', async () => {
    const { server, open } = await startWorld({ protocol });
    const { app } = await open();
    const data = protocol === 'graphql' ? { labels: [] } : [];
    server.next({
      status: 200,
      headers: { etag: '"7"' },
      body: protocol === 'graphql' ? { data } : data,
    });
    const response = await withResponse(app.apis.forge).labels();
    expect([response.data, response.status, response.headers.get('etag')]).toEqual([
      data,
      200,
      '"7"',
    ]);
    const faked = await withResponse({ labels: async () => data }).labels();
    expect([faked.data, faked.status, [...faked.headers]]).toEqual([data, 200, []]);
  });
});
