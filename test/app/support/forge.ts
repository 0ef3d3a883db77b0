// A forge whose issues have a number beside their id, on a real server that a test can change.
import { createServer, type ServerResponse } from 'node:http';
import { PGlite } from '@electric-sql/pglite';
import { openSqlite } from 'tenon-codegen/node';
import { openPostgres } from 'tenon-codegen/postgres';
import { onTestFinished } from 'vitest';
import { generateProject } from '../../support/project.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const object = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});
const json = (schema) => ({ content: { 'application/json': { schema } } });
const ok = (schema, headers = []) => ({
  200: {
    description: '',
    ...json(schema),
    headers: Object.fromEntries(headers.map((name) => [name, { schema: text }])),
  },
});
const many = (name) => ({ type: 'array', items: ref(name) });
const inPath = (own) =>
  Object.entries(own).map(([name, schema]) => ({ name, schema, in: 'path', required: true }));
const inQuery = (own) =>
  Object.entries(own).map(([name, schema]) => ({ name, schema, in: 'query' }));
const repo = inPath({ repo: text });
const issue = inPath({ repo: text, index: integer });
const get = (operationId, parameters, responses) => ({
  get: { operationId, parameters, responses },
});
const issuesBy = (name, query, headers?) =>
  get(
    name,
    [...repo, ...inQuery({ ...query, limit: integer, state: text })],
    ok(many('Issue'), headers),
  );
const post = (operationId, parameters, body, name) => ({
  post: {
    operationId,
    parameters,
    requestBody: { required: true, ...json(object(body)) },
    responses: ok(ref(name)),
  },
});

const description = {
  openapi: '3.0.3',
  info: { title: 'Forge', version: '1' },
  paths: {
    '/{repo}/issues': {
      ...issuesBy('listIssues', { page: integer }),
      ...post('createIssue', repo, { title: text, state: text }, 'Issue'),
    },
    '/{repo}/by-offset': issuesBy('byOffset', { offset: integer }),
    '/{repo}/by-link': issuesBy('byLink', {}, ['Link']),
    '/{repo}/by-header': issuesBy('byHeader', { cursor: text }, ['X-Next-Cursor']),
    '/{repo}/by-id': issuesBy('byId', { starting_after: integer }),
    '/{repo}/either': issuesBy('either', { page: integer, offset: integer }),
    '/{repo}/changes': issuesBy('changes', { page: integer, since: text }),
    '/{repo}/events': get('events', repo, {
      200: { description: '', content: { 'text/event-stream': { schema: ref('Issue') } } },
    }),
    '/{repo}/issues/{index}': {
      ...get('getIssue', [...issue, ...inQuery({ lang: text })], ok(ref('Issue'))),
      delete: {
        operationId: 'deleteIssue',
        parameters: issue,
        responses: { 204: { description: '' } },
      },
    },
    '/{repo}/issues/{index}/parent': get('getParent', issue, ok(ref('Issue'))),
    '/{repo}/issues/{index}/watchers': get(
      'listWatchers',
      issue,
      ok({ type: 'array', items: text }),
    ),
  },
  components: {
    schemas: {
      Issue: object(
        {
          id: integer,
          repo: text,
          number: integer,
          title: text,
          state: text,
          updated_at: text,
          deleted: { type: 'boolean' },
        },
        ['id', 'repo', 'number', 'title', 'state'],
      ),
    },
  },
};

const SQL = `
  CREATE TABLE issue (
    id INTEGER PRIMARY KEY, repo TEXT NOT NULL, number INTEGER NOT NULL, title TEXT NOT NULL,
    state TEXT NOT NULL, starred INTEGER NOT NULL DEFAULT 0, UNIQUE (repo, number));

  -- name: ids
  SELECT id FROM issue ORDER BY id;

  -- name: star
  UPDATE issue SET starred = 1 WHERE id = :id;`;

const ENTRIES = {
  list: {
    remote: 'forge.listIssues',
    paging: true,
    prunes: { model: 'Issue', where: { repo: 'repo' } },
  },
  watchedList: { remote: 'forge.listIssues', paging: true, live: 'forge.events' },
  byOffset: { remote: 'forge.byOffset', paging: { by: 'offset', totalHeader: 'X-Total-Count' } },
  byLink: { remote: 'forge.byLink', paging: true },
  byHeader: { remote: 'forge.byHeader', paging: true },
  byLastId: { remote: 'forge.byId', paging: true },
  changes: {
    remote: 'forge.changes',
    paging: true,
    sync: { argument: 'since', from: 'updated_at', deleted: 'deleted' },
  },
  one: 'forge.getIssue',
  parent: 'forge.getParent',
  watchers: 'forge.listWatchers',
  create: {
    remote: 'forge.createIssue',
    offline: true,
    optimistic: { model: 'Issue' },
    joins: 'list',
  },
  createNow: { remote: 'forge.createIssue', joins: 'list' },
  remove: {
    remote: 'forge.deleteIssue',
    offline: true,
    deletes: { model: 'Issue', key: { repo: 'repo', number: 'index' } },
  },
};

export function generateForge(dialect = 'sqlite', issues: object = ENTRIES) {
  return generateProject(
    { 'schema/forge.json': JSON.stringify(description), 'sql/forge.sql': SQL },
    {
      sql: { dialect },
      apis: { forge: { openapi: 'schema/forge.json' } },
      models: { Issue: { from: 'forge.Issue' } },
      repositories: { issues },
    },
  );
}

class Forge {
  issues = [];
  tombstones = [];
  requests = [];
  streams = new Set<ServerResponse>();
  /** Sees each request first. It may give a status to answer with, or `drop`. */
  before: (request) => unknown = () => undefined;
  #clock = 0;
  #count = 0;

  add(title, more = {}) {
    const number = ++this.#count;
    const made = { id: 100 + number, repo: 'a', number, title, state: 'open', ...more };
    this.issues.push(this.touch(made));
    return made;
  }

  touch(own, changes = {}) {
    return Object.assign(own, changes, {
      updated_at: new Date(++this.#clock * 1000).toISOString(),
    });
  }

  find = (title) => this.issues.find((own) => own.title === title);
  drop = (title) => void (this.issues = this.issues.filter((own) => own.title !== title));

  async handle(request, response) {
    const url = new URL(request.url, 'http://forge');
    const body = Buffer.concat(await request.toArray()).toString();
    const seen = { method: request.method, url, headers: request.headers };
    this.requests.push(seen);
    const status = await this.before(seen);
    const send = (code, value?, headers = {}) =>
      response
        .writeHead(code, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(value));
    if (status === 'drop') return response.destroy();
    if (status) return send(status, { message: 'No.' });
    const [, name, route, index, child] = url.pathname.split('/');
    if (route === 'events') {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      this.streams.add(response.on('close', () => this.streams.delete(response)));
    } else if (request.method === 'POST') {
      const { title, state } = JSON.parse(body);
      send(200, this.add(title, { repo: name, state }));
    } else if (index) {
      const own = this.issues.find(({ repo, number }) => repo === name && number === Number(index));
      if (own && request.method === 'DELETE') send(204, this.drop(own.title));
      else send(own ? 200 : 404, child === 'watchers' ? ['ann'] : (own ?? { message: 'Gone.' }));
    } else send(200, ...this.#page(name, route, Object.fromEntries(url.searchParams)));
  }

  #page(name, route, { state, since, page = 1, offset, cursor, starting_after: after }) {
    let all = this.issues.filter((own) => own.repo === name && (!state || own.state === state));
    if (route === 'changes')
      all = [...all, ...(since ? this.tombstones : [])]
        .filter((own) => !since || own.updated_at > since)
        .sort((left, right) => left.updated_at.localeCompare(right.updated_at));
    const id = cursor ?? after;
    const start = id
      ? all.findIndex((own) => own.id === Number(id)) + 1
      : Number(offset ?? page * 2 - 2);
    const items = all.slice(start, start + 2);
    const hasMore = start + 2 < all.length;
    const next = `<http://elsewhere.invalid/x?page=${Number(page) + 1}&tags=a,b>; title="a, <b>"; rel="next"`;
    const headers = {
      'by-link': { link: `</x?page=1>; rel=first${hasMore ? `, ${next}` : ''}` },
      'by-header': hasMore ? { 'x-next-cursor': items[1].id } : {},
      'by-id': {},
    }[route] ?? { 'x-total-count': all.length };
    return [items, headers];
  }
}

const projects = {};
let postgres;

export const DIALECTS = ['sqlite', 'postgres'];
export const IN_A = { path: { repo: 'a' } };
export const titles = ({ data }) => data?.map(({ title }) => title).join('');

/** An app and its server, which has an issue for each letter. */
export async function startForge(dialect, letters = 'abcde', api = {}) {
  const forge = new Forge();
  for (const title of letters) forge.add(title);
  const server = createServer((request, response) => forge.handle(request, response));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const { createApp } = await (projects[dialect] ??= generateForge(dialect).then((own) =>
    own.load(),
  ));
  if (dialect === 'postgres')
    await (postgres ??= new PGlite()).exec('DROP SCHEMA public CASCADE; CREATE SCHEMA public');
  const driver = await (dialect === 'postgres' ? openPostgres(postgres) : openSqlite(':memory:'));
  const url = `http://127.0.0.1:${server.address().port}`;
  const app = await createApp({ driver, apis: { forge: { url, ...api } } });
  onTestFinished(async () => {
    await app.close();
    server.closeAllConnections();
    server.close();
  });
  const queries = app.db.forgeQueries;
  const ids = async () => (await queries.ids().all()).map((row) => row.id ?? row);
  const goOffline = () => void (forge.before = () => 'drop');
  const goOnline = () => void (forge.before = () => undefined);
  return { forge, app, driver, issues: app.repositories.issues, queries, ids, goOffline, goOnline };
}
