import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

/** An HTTP server on loopback that lasts until the test ends. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  return { server, stop, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** A server that reads each request whole, notes it, and then lets `answer` respond. */
export async function serve(answer: (request, response, count: number) => unknown) {
  const requests = [];
  const listening = await listen(async (incoming, response) => {
    const chunks = await incoming.toArray().catch(() => []);
    const { method, url, headers } = incoming;
    const request = {
      method,
      url,
      headers,
      body: Buffer.concat(chunks).toString(),
      at: Date.now(),
    };
    answer(request, response, requests.push(request));
  });
  return { ...listening, requests };
}

export function json(response, body, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(typeof body === 'string' ? body : JSON.stringify(body));
}

export const failure = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('The call succeeded.')),
    (error) => error,
  );

export async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
