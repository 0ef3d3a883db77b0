import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, beforeEach } from 'vitest';

/** A real server on loopback that notes each request, and answers as the running test says. */
export function useServer() {
  const noContent = (response) => response.writeHead(204).end();
  const server = {
    url: '',
    requests: [],
    respond: noContent,
    get last() {
      return this.requests.at(-1);
    },
    answer(status, type, body) {
      this.respond = (response) =>
        response.writeHead(status, type ? { 'content-type': type } : {}).end(body);
    },
    json(body, status = 200) {
      this.answer(
        status,
        'application/json',
        typeof body === 'string' ? body : JSON.stringify(body),
      );
    },
  };
  const http = createServer(async (request, response) => {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    const { method, url, headers } = request;
    const bytes = Buffer.concat(chunks);
    server.requests.push({ method, url, headers, bytes, text: bytes.toString() });
    server.respond(response, server.last);
  });
  beforeAll(async () => {
    await new Promise<void>((resolve) => http.listen(0, '127.0.0.1', resolve));
    server.url = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
  });
  beforeEach(() => {
    server.requests = [];
    server.respond = noContent;
  });
  afterAll(() => {
    http.closeAllConnections();
    http.close();
  });
  return server;
}

/** What a call throws. */
export function failure(call: Promise<unknown>) {
  return call.then(
    (result) => Promise.reject(new Error(`The call gave ${String(result)}.`)),
    (error) => error,
  );
}
