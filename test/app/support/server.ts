import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { buildSchema, graphqlSync } from 'graphql';
import { BAKED_AT, Bakery } from './bakery.js';

const schema = buildSchema(
  readFileSync(new URL('../../cases/app/bakery-graphql/schema.graphql', import.meta.url), 'utf8'),
);
const WRITES = [
  'createDessert',
  'updateDessert',
  'deleteDessert',
  'createReview',
  'updateReview',
  'deleteReview',
];

/** What goes wrong with one request: before it is served, or with its reply afterwards. */
export interface Mishap {
  readonly status?: number;
  readonly headers?: Record<string, string>;
  readonly body?: string;
  readonly drop?: 'request' | 'reply';
  readonly before?: Promise<unknown>;
  readonly after?: Promise<unknown>;
}

function answerGraphql(bakery: Bakery, { query, variables }) {
  const rootValue = {
    ...Object.fromEntries(WRITES.map((name) => [name, (args) => bakery[name](args)])),
    desserts: ({ offset = 0, page, size }) => ({
      items: bakery.slice(page ? (page - 1) * size : offset, size),
      total: bakery.desserts.size,
      asOf: BAKED_AT,
    }),
    feed({ first, after }) {
      const start = [...bakery.desserts.keys()].indexOf(after) + 1;
      const edges = bakery.slice(start, first).map((node) => ({ cursor: node.id, node }));
      return {
        edges,
        pageInfo: {
          endCursor: edges.at(-1)?.cursor,
          hasNextPage: start + first < bakery.desserts.size,
        },
      };
    },
    dessert: ({ id }) => (bakery.desserts.has(id) ? bakery.getDessert({ id }) : null),
    review: ({ id }) => bakery.reviews.get(id),
  };
  return graphqlSync({ schema, source: query, variableValues: variables, rootValue });
}

function answerRest(bakery: Bakery, method: string, url: URL, body) {
  const [, kind, id, inner] = url.pathname.split('/');
  if (kind === 'reviews')
    return method === 'DELETE'
      ? void bakery.deleteReview({ id })
      : bakery.updateReview({ id, ...body });
  if (inner) return bakery.createReview({ dessertId: id, ...body });
  if (method === 'POST') return bakery.createDessert({ input: body });
  if (method === 'PATCH') return bakery.updateDessert({ id, input: body });
  if (method === 'DELETE') return void bakery.deleteDessert({ id });
  if (id) return bakery.getDessert({ id });
  // `from` is not in the API's description, as with any opaque link.
  const [from, size] = [
    Number(url.searchParams.get('from')),
    Number(url.searchParams.get('size') ?? Infinity),
  ];
  const next =
    from + size < bakery.desserts.size
      ? `https://elsewhere.invalid/desserts?size=${size}&from=${from + size}`
      : null;
  return { items: bakery.slice(from, size), next };
}

/** A real server on loopback, with GraphQL at `/graphql` and REST beside it. It honours `Idempotency-Key`. */
export async function startServer() {
  const bakery = new Bakery();
  const replies = new Map();
  const mishaps: Mishap[] = [];
  const requests = [];
  const needlessDeletes: string[] = [];
  const state: { always(request): Mishap | undefined } = { always: () => undefined };

  function serve(method, url, body) {
    try {
      const value =
        url.pathname === '/graphql'
          ? answerGraphql(bakery, body)
          : answerRest(bakery, method, url, body);
      return { status: value === undefined ? 204 : 200, text: JSON.stringify(value) };
    } catch (error) {
      if (method === 'DELETE' && error.status === 404) needlessDeletes.push(url.pathname);
      return { status: error.status ?? 500, text: JSON.stringify({ message: error.message }) };
    }
  }

  const http = createServer(async (request, response) => {
    const sent = await text(request).catch(() => undefined);
    if (sent === undefined) return;
    const body = sent === '' ? undefined : JSON.parse(sent);
    const key = request.headers['idempotency-key'];
    const seen = { key, body, url: request.url, token: request.headers.authorization };
    const mishap = mishaps.shift() ?? state.always(seen) ?? {};
    requests.push(seen);
    await mishap.before;
    if (mishap.drop === 'request') return void request.socket.destroy();
    if (mishap.status)
      return void response.writeHead(mishap.status, mishap.headers).end(mishap.body);
    const reply =
      replies.get(key) ?? serve(request.method, new URL(request.url, 'http://localhost'), body);
    if (key) replies.set(key, reply);
    await mishap.after;
    if (mishap.drop === 'reply') return void request.socket.destroy();
    response.writeHead(reply.status, { 'content-type': 'application/json' }).end(reply.text);
  });
  await new Promise((listening) => http.listen(0, '127.0.0.1', listening));

  return {
    url: `http://127.0.0.1:${http.address().port}`,
    bakery,
    requests,
    needlessDeletes,
    /** Has the next requests go wrong, one mishap each. */
    next: (...more: Mishap[]) => void mishaps.push(...more),
    calm: () => void mishaps.splice(0),
    always: (choose: (request) => Mishap | undefined) => void (state.always = choose),
    offline: () => void (state.always = () => ({ drop: 'request' })),
    online: () => void (state.always = () => undefined),
    /** Holds up the next request, or only its reply, until `release` is called. */
    hold(step: 'before' | 'after' = 'after') {
      const gate = { release: () => {}, arrived: Promise.resolve() };
      const released = new Promise<void>((release) => (gate.release = release));
      gate.arrived = new Promise((arrive) =>
        mishaps.push({ [step]: { then: (go) => (arrive(), released.then(go)) } }),
      );
      return gate;
    },
    close() {
      http.closeAllConnections();
      return new Promise((closed) => http.close(closed));
    },
  };
}
