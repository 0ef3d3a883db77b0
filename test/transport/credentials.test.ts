import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { loggingInterceptor } from '../../runtime/index.js';
import { failure, json, serve } from './loopback.js';
import { sender } from './sender.js';

const key = (place, name) => ({ kind: 'apiKey', scheme: 'key', in: place, name });
const auth = {
  getToken: () => 't0ken',
  basic: { username: 'zoë', password: 'pw' },
  apiKeys: { key: async () => 's3 cret' },
};
const accepting = () => serve((_, response) => json(response, {}));

describe('credentials', () => {
  test('the first alternative that the client has in full is sent', async () => {
    const { url, requests } = await accepting();
    const send = sender({ url, auth });
    await send({
      security: [[], [{ ...key('header', 'x'), scheme: 'toString' }], [{ kind: 'basic' }]],
    });
    await send({
      path: '/?a=1,2',
      security: [[key('query', 'k'), key('cookie', 'c'), key('header', 'x-k')]],
    });
    expect(requests[0].headers.authorization).toBe(
      `Basic ${Buffer.from('zoë:pw').toString('base64')}`,
    );
    expect(requests[1]).toMatchObject({
      url: '/?a=1,2&k=s3%20cret',
      headers: { cookie: 'c=s3%20cret', 'x-k': 's3 cret' },
    });
    expect(requests[1].headers.authorization).toBeUndefined();
  });

  test("a call's headers go over the client's", async () => {
    const { url, requests } = await accepting();
    const headers = async () => ({ 'X-A': 'client', 'x-b': 'client', 'x-c': undefined });
    await sender({ url, auth, headers })(
      {},
      { headers: new Headers({ 'x-a': 'call', authorization: 'own' }) },
    );
    expect(requests[0].headers).toMatchObject({
      'x-a': 'call',
      'x-b': 'client',
      authorization: 'own',
    });
    expect(requests[0].headers).not.toHaveProperty('x-c');
  });

  test('a token that cannot be a header is refused without being printed', async () => {
    const { url } = await accepting();
    const error = await failure(sender({ url, auth: { getToken: () => 'hush\r\nx: y' } })());
    expect(error).toBeInstanceOf(TypeError);
    expect(inspect(error)).not.toContain('hush');
  });

  test('a URL with a password is refused without being printed', async () => {
    const { url } = await accepting();
    const error = await failure(sender({ url: url.replace('//', '//me:hush@') })());
    expect(error).toBeInstanceOf(TypeError);
    expect(inspect(error)).not.toContain('hush');
  });
});

describe('redirects', () => {
  const request = {
    method: 'POST',
    body: 'payload',
    security: [[{ kind: 'bearer' }, key('header', 'x-key'), key('query', 'k'), key('cookie', 'c')]],
  };
  const client = { auth, headers: { 'x-tenant': 'private' } };

  test('within an origin they keep everything', async () => {
    const { url, requests } = await serve((_, response, count) =>
      json(response, {}, count === 1 ? 308 : 200, { location: '/moved' }),
    );
    expect((await sender({ url, ...client })(request)).status).toBe(200);
    expect(requests[1]).toMatchObject({
      url: '/moved',
      body: 'payload',
      headers: requests[0].headers,
    });
  });

  test('to another origin they carry no credential', async () => {
    const other = await accepting();
    const { url } = await serve((incoming, response) =>
      json(response, {}, 307, { location: other.url + incoming.url }),
    );
    await sender({ url, ...client })({ ...request, path: '/?page=2' });
    expect(other.requests[0]).toMatchObject({ url: '/?page=2', body: 'payload' });
    expect(JSON.stringify(other.requests)).not.toMatch(/t0ken|cret|private/);
  });

  test('303 turns a POST into a GET, and a loop ends', async () => {
    const { url, requests } = await serve((_, response) =>
      json(response, {}, 303, { location: '/' }),
    );
    expect((await sender({ url })(request)).status).toBe(303);
    expect(requests[1]).toMatchObject({ method: 'GET', body: '' });
    expect(requests).toHaveLength(21);
  });
});

describe('interceptors', () => {
  test('run outermost first, and may change the request or answer it', async () => {
    const { url, requests } = await accepting();
    const mark = (name) => (request, next) => (
      request.headers.append('x-order', name),
      next(request)
    );
    await sender({ url, interceptors: [mark('a'), mark('b')] })();
    const reply = await sender({ url, interceptors: [() => new Response('', { status: 418 })] })();
    expect(requests.map(({ headers }) => headers['x-order'])).toEqual(['a, b']);
    expect(reply.status).toBe(418);
  });

  test("an interceptor's own error is not taken for a network failure", async () => {
    const bug = new Error('bug');
    const { url } = await accepting();
    expect(
      await failure(sender({ url, retries: 2, interceptors: [() => Promise.reject(bug)] })()),
    ).toBe(bug);
  });

  test('the log has the name, variables and time, and no credential', async () => {
    const { url, stop } = await accepting();
    const lines = [];
    const interceptors = [loggingInterceptor({ log: (line) => lines.push(line), hide: ['iban'] })];
    const send = sender({ url, auth, interceptors });
    const variables = {
      input: { email: 'a@b.c', newPassword: 'pw', iban: 'x' },
      headers: { 'X-Api-Key': 'k' },
      copy: 't0ken',
      size: 2n,
      file: new Blob(['abc']),
    };
    await send({ variables });
    stop();
    await failure(send());
    expect(lines.map((line) => line.replace(/\d+ ms$/, 'N ms'))).toEqual([
      'Ping {"input":{"email":"a@b.c","newPassword":"[hidden]","iban":"[hidden]"},"headers":{"X-Api-Key":"[hidden]"},"copy":"[hidden]","size":"2","file":"[3 bytes]"} 200 in N ms',
      'Ping {} offline in N ms',
    ]);
  });
});
