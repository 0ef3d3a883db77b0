import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';

/**
 * Stands between an app and its API. `intercept` may be set to a function of the request that
 * gives `'fail'` for a 503, `'drop-reply'` to lose the API's answer, `{ holdReply }` to keep the
 * answer until that promise settles, or a promise to wait for.
 */
export async function startRelay(apiUrl: string) {
  const { origin, pathname } = new URL(apiUrl);
  const relay = { url: '', requests: [], intercept: undefined, stop: undefined };
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const seen = { url, headers, body: await text(request) };
    const fate = await relay.intercept?.(seen);
    if (fate === 'fail') return response.writeHead(503).end();
    relay.requests.push(seen);
    const passed = ['accept', 'authorization', 'content-type', 'idempotency-key'];
    const closed = new AbortController();
    response.on('close', () => closed.abort());
    try {
      const answer = await fetch(origin + url, {
        method,
        headers: Object.entries(seen.headers).filter(([name]) => passed.includes(name)),
        body: seen.body || undefined,
        signal: closed.signal,
      });
      if (fate === 'drop-reply') return response.writeHead(502).end();
      await fate?.holdReply;
      response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') });
      await pipeline(answer.body, response);
    } catch {
      // The API has stopped, or the app has left a stream.
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  relay.url = `http://127.0.0.1:${server.address().port}${pathname}`;
  relay.stop = () => server.close().closeAllConnections();
  return relay;
}
