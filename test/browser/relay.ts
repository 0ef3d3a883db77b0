import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * Stands between an app and its API. `intercept` may be set to a function of the request that
 * gives `'fail'` for a 503, `'drop-reply'` to lose the API's answer, or a promise to wait for.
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
    const answer = await fetch(origin + url, {
      method,
      headers: Object.entries(seen.headers).filter(([name]) => passed.includes(name)),
      body: seen.body || undefined,
    });
    const body = await answer.text();
    if (fate === 'drop-reply') return response.writeHead(502).end();
    response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  relay.url = `http://127.0.0.1:${server.address().port}${pathname}`;
  relay.stop = () => server.close().closeAllConnections();
  return relay;
}
