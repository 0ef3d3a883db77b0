import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { buildSchema, graphqlSync } from 'graphql';
import { Forge } from './forge.js';

const schema = buildSchema(readFileSync(new URL('schema.graphql', import.meta.url), 'utf8'));

const ROUTES = Object.entries({
  '/repos/(?<repo>[^/]+)/issues': { GET: 'issues', POST: 'addIssue' },
  '/repos/(?<repo>[^/]+)/issues/(?<index>[^/]+)': {
    GET: 'issue',
    PATCH: 'editIssue',
    DELETE: 'removeIssue',
  },
  '/issues/(?<id>[^/]+)/comments': { POST: 'addComment' },
  '/comments': { GET: 'comments' },
  '/labels': { GET: 'labels', POST: 'addLabel' },
  '/labels/(?<label>[^/]+)': { PUT: 'editLabel', DELETE: 'removeLabel' },
});

/** What goes wrong with one request. With `status`, that answer comes in place of the forge's. */
export interface Mishap {
  readonly status?: number;
  readonly headers?: Record<string, string>;
  readonly body?: unknown;
  /** The forge runs the request all the same, as behind a gateway that has given up. */
  readonly runs?: boolean;
  readonly drop?: 'request' | 'reply';
  /** Holds the request while its key is marked as running, or holds the reply. */
  readonly before?: Promise<unknown>;
  readonly after?: Promise<unknown>;
}

export function tokenOf(sub: string) {
  const part = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
  return `${part({ alg: 'HS256' })}.${part({ sub, salt: Math.random() })}.c2ln`;
}

function accountOf(authorization = '') {
  const payload = authorization.split('.')[1];
  return payload
    ? JSON.parse(Buffer.from(payload, 'base64url').toString()).sub
    : authorization.slice(7) || undefined;
}

/** GraphQL says no inside a 200: with `userErrors`, with `false`, or with `errors`. */
function answerGraphql(forge: Forge, { query, variables }) {
  const attempt = (name, onSuccess, onError) => (args) => {
    try {
      return onSuccess(forge[name](args));
    } catch (error) {
      return onError(error);
    }
  };
  const payload = (name) =>
    attempt(
      name,
      (issue) => ({ issue, userErrors: [] }),
      ({ message }) => ({ userErrors: [{ message }] }),
    );
  const flag = (name) =>
    attempt(
      name,
      () => true,
      () => false,
    );
  const plain = ['issues', 'comments', 'labels', 'addComment', 'addLabel', 'editLabel'];
  const rootValue = {
    ...Object.fromEntries(plain.map((name) => [name, (args) => forge[name](args)])),
    issue: attempt(
      'issue',
      (issue) => issue,
      () => null,
    ),
    addIssue: payload('addIssue'),
    editIssue: payload('editIssue'),
    removeIssue: flag('removeIssue'),
    removeLabel: flag('removeLabel'),
  };
  return {
    status: 200,
    body: graphqlSync({ schema, source: query, variableValues: variables, rootValue }),
  };
}

function answerRest(forge: Forge, method: string, url: URL, body) {
  // Any other path is a page that redirects lead to.
  const [pattern, names] = ROUTES.find(([own]) => new RegExp(`^${own}$`).test(url.pathname)) ?? [];
  if (!names?.[method]) return { status: 200, body: { message: 'Please sign in' } };
  const path = new RegExp(pattern).exec(decodeURI(url.pathname)).groups;
  try {
    const value = forge[names[method]]({
      ...body,
      ...Object.fromEntries(url.searchParams),
      ...path,
    });
    return { status: value === undefined ? 204 : method === 'POST' ? 201 : 200, body: value };
  } catch (error) {
    return { status: error.status, body: { message: error.message } };
  }
}

/** A real server for both protocols. It treats `Idempotency-Key` as the IETF draft has it. */
export async function startForge() {
  const forge = new Forge();
  const byKey = new Map();
  const mishaps: Mishap[] = [];
  const requests = [];
  /** The keys that came again with other bytes. */
  const reusedKeys: string[] = [];
  const streams = new Set<() => void>();
  let always: (request) => Mishap | undefined = () => undefined;

  async function serve({ method, url, sent, key, account }, before) {
    const known = byKey.get(key);
    if (known && known.bytes !== url + sent) return (reusedKeys.push(key), { status: 422 });
    if (known) return known.reply ?? { status: 409 };
    const entry = { bytes: url + sent, reply: undefined };
    if (key) byKey.set(key, entry);
    await before;
    forge.account = account;
    const body = sent === '' ? undefined : JSON.parse(sent);
    const reply =
      url === '/graphql'
        ? answerGraphql(forge, body)
        : answerRest(forge, method, new URL(url, 'http://localhost'), body);
    forge.account = undefined;
    return (entry.reply = JSON.parse(JSON.stringify(reply)));
  }

  function stream(response, { variables: { repo } }) {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    const tell = (issue) =>
      issue.repo === repo &&
      !issue.isDeleted &&
      response.write(`event: next\ndata: ${JSON.stringify({ data: { issueChanged: issue } })}\n\n`);
    const cut = () => response.destroy();
    forge.listeners.add(tell);
    streams.add(cut);
    response.on('close', () => (forge.listeners.delete(tell), streams.delete(cut)));
  }

  const http = createServer(async (request, response) => {
    const sent = await text(request).catch(() => undefined);
    if (sent === undefined) return;
    const { method, url, headers } = request;
    if (url === '/login')
      return void response
        .writeHead(200, { 'content-type': 'application/json' })
        .end('{"message":"Please sign in"}');
    const seen = {
      method,
      url,
      sent,
      key: method === 'GET' ? undefined : headers['idempotency-key'],
      account: accountOf(headers.authorization),
    };
    const mishap = mishaps.shift() ?? always(seen) ?? {};
    requests.push(seen);
    if (mishap.drop === 'request') return void request.socket.destroy();
    if (sent.includes('"subscription ') && !mishap.status)
      return stream(response, JSON.parse(sent));
    const own = mishap.status && !mishap.runs ? undefined : await serve(seen, mishap.before);
    await mishap.after;
    if (mishap.drop === 'reply') return void request.socket.destroy();
    const { status, headers: more, body } = mishap.status ? mishap : own;
    const type = typeof body === 'string' ? 'text/html' : 'application/json';
    response.writeHead(status, { ...(body !== undefined && { 'content-type': type }), ...more });
    response.end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await new Promise((listening) => http.listen(0, '127.0.0.1', listening));

  return {
    url: `http://127.0.0.1:${http.address().port}`,
    forge,
    requests,
    reusedKeys,
    next: (...more: Mishap[]) => void mishaps.push(...more),
    always: (choose: (request) => Mishap | undefined) => void (always = choose),
    offline: () => void (always = () => ({ drop: 'request' })),
    online: () => void ((always = () => undefined), mishaps.splice(0)),
    cutStreams: () => streams.forEach((cut) => cut()),
    close() {
      http.closeAllConnections();
      return new Promise((closed) => http.close(closed));
    },
  };
}
