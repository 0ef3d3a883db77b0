import { getEventListeners } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { retryAfterMs } from '../../runtime/transport/backoff.js';
import { failure, json, serve } from './loopback.js';
import { sender } from './sender.js';

describe('failures', () => {
  test('a server that is gone is offline', async () => {
    const { url, stop } = await serve(() => {});
    stop();
    expect(await failure(sender({ url })())).toMatchObject({ name: 'ApiError', kind: 'offline' });
  });

  test('a body that is cut off is offline', async () => {
    const { url } = await serve((_, response) => {
      response.writeHead(200, { 'content-length': 100 }).write('{"da', () => response.destroy());
    });
    expect(await failure(sender({ url })())).toMatchObject({ kind: 'offline' });
  });

  test.each([
    ['headers', () => {}],
    ['body', (_, response) => response.write('{')],
  ])('the time limit covers the %s, and closes the connection', async (_, answer) => {
    let isClosed = false;
    const { url, requests } = await serve((request, response) => {
      response.on('close', () => (isClosed = true));
      answer(request, response);
    });
    expect(await failure(sender({ url, timeoutMs: 200 })())).toMatchObject({ kind: 'timeout' });
    await vi.waitFor(() => expect(isClosed).toBe(requests.length > 0));
  });

  test('the time limit holds when a token or a custom fetch never comes', async () => {
    const never = () => new Promise(() => {});
    for (const client of [{ auth: { getToken: never } }, { fetch: never }]) {
      const send = sender({ url: 'http://127.0.0.1', timeoutMs: 20, ...client });
      expect(await failure(send())).toMatchObject({ kind: 'timeout' });
    }
  });

  test('a signal aborts before, during and between attempts', async () => {
    const during = new AbortController();
    const between = new AbortController();
    const { url, requests } = await serve((request, response) => {
      if (request.url === '/during') return during.abort('left');
      json(response, {}, 503, { 'retry-after': '30' });
      setTimeout(() => between.abort(), 100);
    });
    const send = sender({ url, retries: 3 });
    expect(await failure(send({}, { signal: AbortSignal.abort() }))).toMatchObject({
      kind: 'aborted',
    });
    expect(requests).toEqual([]);
    expect(await failure(send({ path: '/during' }, during))).toMatchObject({
      kind: 'aborted',
      cause: 'left',
    });
    expect(await failure(send({}, between))).toMatchObject({ kind: 'aborted' });
    expect(requests).toHaveLength(2);
  });

  test('a finished call leaves no listener on its signal', async () => {
    const { url } = await serve((_, response) => json(response, {}));
    const { signal } = new AbortController();
    await sender({ url })({}, { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

describe('retries', () => {
  const write = { method: 'POST', body: 'one', repeatable: false };

  test('back off after a passing status or a dropped connection', async () => {
    const { url, requests } = await serve((_, response, count) =>
      count === 2 ? response.destroy() : json(response, {}, count === 1 ? 503 : 200),
    );
    expect((await sender({ url, retries: 2 })()).status).toBe(200);
    expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(140);
    expect(requests[2].at - requests[1].at).toBeGreaterThanOrEqual(290);
  });

  test.each([
    ['by default', 503, {}, {}, 1],
    ['past their count', 503, { retries: 1 }, {}, 2],
    ['for a lasting status', 404, { retries: 2 }, {}, 1],
    ['for a write', 503, { retries: 2 }, write, 1],
  ])('are not made %s', async (_, status, client, request, attempts) => {
    const { url, requests } = await serve((_, response) => json(response, {}, status));
    expect((await sender({ url, ...client })(request)).status).toBe(status);
    expect(requests).toHaveLength(attempts);
  });

  test('repeat a write that has an idempotency key, with the same key and body', async () => {
    const { url, requests } = await serve((_, response, count) =>
      json(response, {}, count === 1 ? 502 : 200),
    );
    await sender({ url, retries: 1 })(write, { idempotencyKey: 'k' });
    expect(requests.map(({ headers, body }) => headers['idempotency-key'] + body)).toEqual([
      'kone',
      'kone',
    ]);
  });

  test('wait for Retry-After, unless it is too long', async () => {
    const { url, requests } = await serve((_, response, count) =>
      json(response, {}, 429, { 'retry-after': count === 1 ? '1' : '3600' }),
    );
    expect((await sender({ url, retries: 5 })()).status).toBe(429);
    expect(requests).toHaveLength(2);
    expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(990);
  });

  test('read Retry-After as a date too', () => {
    const wait = (value) => retryAfterMs(new Headers({ 'retry-after': value }));
    expect(wait(new Date(Date.now() + 30_000).toUTCString())).toBeGreaterThan(20_000);
    expect(wait('Wed, 21 Oct 2015 07:28:00 GMT')).toBe(0);
    expect(wait('soon')).toBeUndefined();
  });
});

test('an interceptor that uses up the response is a mistake, not a lost connection', async () => {
  const { url } = await serve((_, response) => response.end('{}'));
  const reading = async (request, next) => {
    const response = await next(request);
    await response.text();
    return response;
  };
  for (const interceptor of [reading, () => undefined]) {
    await expect(sender({ url, interceptors: [interceptor] })()).rejects.toThrow(
      /must return a response/,
    );
  }
});
