import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { json } from 'node:stream/consumers';
import type { Book } from '../generated/apis/library';
import { answer, firstBooks, type Answer } from './library';

interface State {
  readonly books: Book[];
  /** By `Idempotency-Key`, so that a write whose reply was lost is not done twice. */
  readonly answers: Record<string, Answer>;
}

/** Serves the library on loopback, and keeps it in `file`. */
export async function startServer(port: number, file: string): Promise<Server> {
  const state: State = existsSync(file)
    ? (JSON.parse(readFileSync(file, 'utf8')) as State)
    : { books: firstBooks(), answers: {} };
  const save = (): void => writeFileSync(file, JSON.stringify(state));
  save();

  const server = createServer(async (request, response) => {
    const { method = 'GET', url = '/', headers } = request;
    // In a browser, the app is on another port of this machine.
    if (headers.origin && /^http:\/\/(localhost|127\.0\.0\.1):\d+$/.test(headers.origin)) {
      response.setHeader('access-control-allow-origin', headers.origin);
      for (const name of ['methods', 'headers'])
        response.setHeader(`access-control-allow-${name}`, '*');
    }
    if (method === 'OPTIONS') return void response.writeHead(204).end();

    const body = await json(request).catch(() => undefined);
    const key = headers['idempotency-key'] && `key ${headers['idempotency-key']}`;
    const [status, result] = (key && state.answers[key]) || answer(state.books, method, url, body);
    if (key) state.answers[key] = structuredClone([status, result]);
    if (method !== 'GET') save();
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(result));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}
