import { join } from 'node:path';
import { useServer } from 'graphql-ws/use/ws';
import { createPubSub, createSchema, createYoga } from 'graphql-yoga';
import { openSqlite } from 'tenon-codegen/node';
import { overWebSocket, rowKey } from 'tenon-codegen/runtime';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { compileErrors } from '../../support/compile.js';
import { generateProject, scratchFolder } from '../../support/project.js';
import { listen } from '../../transport/loopback.js';
import { eventually, watched } from '../support/world.js';

const typeDefs = `
  type Note { id: ID!, text: String! }
  type Query { notes: [Note!]! }
  type Mutation { addNote(text: String!): Note!, deleteNote(id: ID!): Boolean! }
  type Subscription { changed: Note!, pinged: Boolean! }`;

const project = await generateProject(
  {
    'schema/api.graphql': typeDefs,
    'queries/all.graphql': `
      query Notes { notes { id text } }
      mutation AddNote($text: String!) { addNote(text: $text) { id text } }
      mutation DeleteNote($id: ID!) { deleteNote(id: $id) }
      subscription OnChange { changed { id text } }
      subscription OnPing { pinged }`,
    'sql/desk.sql': `
      CREATE TABLE note (id TEXT NOT NULL PRIMARY KEY, text TEXT NOT NULL);
      -- name: all
      SELECT *, length(text) AS size FROM note ORDER BY text;`,
  },
  {
    apis: { api: { graphql: 'schema/api.graphql' } },
    models: { Note: { from: 'api.Note' } },
    repositories: {
      notes: {
        list: { remote: 'api.Notes', live: 'api.OnChange' },
        pinged: { remote: 'api.Notes', live: { remote: 'api.OnPing', refreshes: true } },
        throughSql: { remote: 'api.Notes', query: 'deskQueries.all', live: 'api.OnChange' },
        add: { remote: 'api.AddNote', offline: true, optimistic: { model: 'Note' } },
        remove: { remote: 'api.DeleteNote', offline: true, deletes: { model: 'Note', key: 'id' } },
      },
    },
  },
);

async function start() {
  const events = createPubSub();
  const api = {
    notes: ['a', 'b'].map((id) => ({ id, text: id })),
    reads: 0,
    subscriptions: 0,
    /** The `authorization` of each socket that has connected. */
    tokens: [],
    accepts: () => true,
    isReadOnly: false,
    /** Holds back answers that have been made already. */
    delay: undefined,
  };
  const topic = (name) => ({
    subscribe: () => (api.subscriptions++, events.subscribe(name)),
    resolve: (item) => item,
  });
  const resolvers = {
    Query: {
      async notes() {
        const answer = structuredClone(api.notes);
        api.reads++;
        await api.delay;
        return answer;
      },
    },
    Mutation: {
      async addNote(_, { text }) {
        const note = { id: text, text };
        api.notes.push(note);
        events.publish('changed', note);
        await api.delay;
        return note;
      },
    },
    Subscription: { changed: topic('changed'), pinged: topic('pinged') },
  };
  const schema = createSchema({ typeDefs, resolvers });
  const writes = {
    onParams({ params, setResult }) {
      if (api.isReadOnly && params.query.startsWith('mutation'))
        setResult({ errors: [{ message: 'Busy.', extensions: { code: 'THROTTLED' } }] });
    },
  };
  const { server, url } = await listen(createYoga({ schema, plugins: [writes] }));
  const sockets = new WebSocketServer({ server });
  function onConnect({ connectionParams: { authorization } = {} }) {
    api.tokens.push(authorization);
    return api.accepts(authorization);
  }
  useServer({ schema, onConnect }, sockets);
  const breakSockets = () => sockets.clients.forEach((socket) => socket.terminate());
  onTestFinished(breakSockets);

  const file = join(scratchFolder(), 'app.db');
  async function open() {
    const options = {
      url: `${url}/graphql`,
      subscriptions: overWebSocket({ WebSocket }),
      refreshTokens: () => 'new',
    };
    const { createApp } = await project.load();
    const app = await createApp({ driver: await openSqlite(file), apis: { api: options } });
    onTestFinished(() => app.close());
    return app;
  }
  const app = await open();
  return { app, notes: app.repositories.notes, open, api, events, sockets, breakSockets };
}

const texts = ({ data }) => (data?.notes ?? data)?.map(({ text }) => text).join('');

test('the output compiles', () => {
  expect(project.report).toBe('');
  expect(compileErrors([join(project.root, 'generated/index.ts')])).toBe('');
});

test('a socket changes watched rows, and connects again with a fresh token', async () => {
  const { app, notes, api, events, sockets, breakSockets } = await start();
  await app.tokens.api.set('old');
  const [first, second] = [0, 1].map(() => watched(notes.list().watch));
  await first.until((state) => texts(state) === 'ab');
  await eventually(() => expect(api.subscriptions).toBe(1));
  events.publish('changed', { id: 'a', text: 'x' });
  await second.until((state) => texts(state) === 'xb');

  api.accepts = (token) => token === 'Bearer new';
  breakSockets();
  api.notes = [{ id: 'b', text: 'missed' }];
  await first.until((state) => texts(state) === 'missed');
  expect(api.tokens).toEqual(['Bearer old', 'Bearer old', 'Bearer new']);
  await first.until(({ fetching }) => !fetching);
  events.publish('changed', (api.notes[0] = { id: 'b', text: 'again' }));
  expect(await second.until((state) => texts(state) === 'again')).toMatchObject({
    error: undefined,
  });

  first.stop();
  second.stop();
  await eventually(() => expect(sockets.clients.size).toBe(0));
});

test('an item whose resolver fails is reported, and the later ones still come', async () => {
  const { notes, api, events } = await start();
  const { until } = watched(notes.list().watch);
  await until((state) => texts(state) === 'ab');
  await eventually(() => expect(api.subscriptions).toBe(1));
  events.publish('changed', { id: 'a', text: null });
  events.publish('changed', { id: 'b', text: 'x' });
  expect((await until((state) => texts(state) === 'ax')).error.kind).toBe('graphql');
  expect(api.subscriptions).toBe(1);
});

test('a socket that is refused shows as an error, until there are new tokens', async () => {
  const { app, notes, api } = await start();
  api.accepts = (token) => token === 'Bearer good';
  const { until } = watched(notes.list().watch);
  expect((await until(({ data, error }) => data && error)).error).toMatchObject({ status: 403 });
  await app.tokens.api.set('good');
  await until(({ data, error }) => data && !error);
  expect(api.subscriptions).toBe(1);
});

test('with `refreshes`, items that come during a request cause one more after it', async () => {
  const { notes, api, events } = await start();
  let answer;
  api.delay = new Promise((resolve) => (answer = resolve));
  const { until } = watched(notes.pinged().watch);
  await eventually(() => expect([api.reads, api.subscriptions]).toEqual([1, 1]));
  api.notes.pop();
  for (let count = 0; count < 5; count++) events.publish('pinged', true);
  await new Promise((resolve) => setTimeout(resolve, 200));
  answer();
  await until((state) => texts(state) === 'a' && !state.fetching);
  expect(api.reads).toBe(2);
});

test('a row read through SQL keeps its rowKey, whichever app sends its create', async () => {
  const { app, notes, api, open } = await start();
  const other = (await open()).repositories.notes;
  const lists = [notes, other].map((own) => watched(own.throughSql().watch));
  await eventually(() => expect(api.subscriptions).toBe(2));
  api.isReadOnly = true;
  await notes.add({ text: 'c' });
  const shown = await Promise.all(lists.map(({ until }) => until((one) => texts(one) === 'abc')));
  const keys = shown[0].data.map(rowKey);
  expect(new Set(keys.filter(Boolean)).size).toBe(3);

  // The stream brings the new row before the answer says whose it is.
  const from = lists.map(({ states }) => states.length);
  api.isReadOnly = false;
  api.delay = new Promise((resolve) => setTimeout(resolve, 1500));
  await app.outbox.flush();
  for (const [index, { until, states }] of lists.entries()) {
    await until(({ data }) => data[2].id === 'c');
    for (const state of states.slice(from[index])) expect(state.data.map(rowKey)).toEqual(keys);
  }
});

test("a pending deletion's entry has the row that it took", async () => {
  const { app, notes, api } = await start();
  await notes.list().get();
  api.isReadOnly = true;
  const { until } = watched(app.outbox.watch);
  await notes.remove({ id: 'b' });
  const rows = [{ model: 'Note', key: { id: 'b' }, deleted: { id: 'b', text: 'b' } }];
  expect(await app.outbox.entries()).toMatchObject([{ rows }]);
  expect(await until((entries) => entries.length > 0)).toMatchObject([{ rows }]);
});
