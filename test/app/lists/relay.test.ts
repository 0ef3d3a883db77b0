import { createServer } from 'node:http';
import { join } from 'node:path';
import { createPubSub, createSchema, createYoga } from 'graphql-yoga';
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test } from 'vitest';
import { compileErrors } from '../../support/compile.js';
import { generateProject } from '../../support/project.js';
import { CACHE_ONLY, eventually, watched } from '../support/world.js';

const typeDefs = `
  interface Node { id: ID! }
  type Person implements Node { id: ID!, name: String! }
  type Ticket implements Node { id: ID!, title: String!, notes(after: String): NoteConnection! }
  type Note implements Node { id: ID!, ticketId: ID!, text: String!, body: String, author: Person, views: Int! }
  type NoteEdge { cursor: String!, node: Note! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type NoteConnection { edges: [NoteEdge!]!, pageInfo: PageInfo! }
  type Charge { node: String!, cents: Int! }
  type Charges { items: [Charge!]!, nextCursor: String }
  type Query { node(id: ID!): Node, note(id: ID!): Note, latestNote(id: ID!): Note, notesOf(ticketId: ID!): [Note!]!, charges(cursor: String, after: String): Charges! }
  type Mutation { addNote(ticketId: ID!, text: String!): Note!, addTicket(title: String!): Ticket! }
  type Subscription { noteChanged(id: ID!): Note! }`;

const files = {
  'schema/api.graphql': typeDefs,
  'queries/all.graphql': `
    fragment Listed on Note { id ticketId text author { id name } }
    query Notes($id: ID!, $after: String) { node(id: $id) { ... on Ticket {
      id title notes(after: $after) { edges { cursor node { ...Listed } } pageInfo { hasNextPage endCursor } } } } }
    query One($id: ID!) { note(id: $id) { __typename ...Listed } }
    query WithViews($id: ID!) { note(id: $id) { ...Listed views } }
    query WithBody($id: ID!) { note(id: $id) { ...Listed body } }
    query Latest($id: ID!) { latestNote(id: $id) { ...Listed } }
    query NotesOf($ticketId: ID!) { notesOf(ticketId: $ticketId) { ...Listed } }
    query Charges($cursor: String) { charges(cursor: $cursor) { items { node cents } nextCursor } }
    query Either($cursor: String, $after: String) { charges(cursor: $cursor, after: $after) { items { cents } nextCursor } }
    mutation AddNote($ticketId: ID!, $text: String!) { addNote(ticketId: $ticketId, text: $text) { ...Listed body } }
    mutation AddTicket($title: String!) { addTicket(title: $title) { id title } }
    subscription OnNote($id: ID!) { noteChanged(id: $id) { id text } }`,
  'sql/desk.sql': `
    CREATE TABLE person (id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE ticket (id TEXT NOT NULL PRIMARY KEY, title TEXT NOT NULL);
    CREATE TABLE note (id TEXT NOT NULL PRIMARY KEY, ticket_id TEXT NOT NULL REFERENCES ticket (id),
      text TEXT NOT NULL, body TEXT, author_id TEXT REFERENCES person (id));
    CREATE INDEX note_ticket ON note (ticket_id);
    CREATE INDEX note_author ON note (author_id);
    -- name: notesOf
    SELECT * FROM note WHERE ticket_id = :ticket_id;`,
};

const partial = (remote, more = {}) => ({ remote: `api.${remote}`, partial: ['Note'], ...more });
const config = {
  apis: { api: { graphql: 'schema/api.graphql' } },
  models: {
    Person: { from: 'api.Person' },
    Ticket: { from: 'api.Ticket' },
    Note: { from: 'api.Note', fields: { author_id: 'author.id' } },
  },
  repositories: {
    notes: {
      of: partial('Notes', { paging: true, live: 'api.OnNote' }),
      one: partial('One'),
      withViews: partial('WithViews'),
      withBody: 'api.WithBody',
      latest: partial('Latest'),
      throughSql: partial('NotesOf', { query: 'deskQueries.notesOf' }),
      charges: { remote: 'api.Charges', paging: { by: 'cursor' } },
      either: { remote: 'api.Either', paging: { by: 'cursor' } },
      add: { remote: 'api.AddNote', offline: true, optimistic: { model: 'Note' }, joins: 'of' },
      addTicket: { remote: 'api.AddTicket', offline: true, optimistic: { model: 'Ticket' } },
    },
  },
};
const project = await generateProject(files, config);

async function start() {
  const author = { id: 'p', name: 'Ann' };
  const all = ['n1', 'n2'].map((id) => ({
    id,
    ticketId: 't',
    text: id,
    body: 'Long',
    author,
    views: 1,
  }));
  const events = createPubSub();
  const state = { isOffline: false, subscribed: 0 };
  const charge = { node: 'same', cents: 3 };
  const resolvers = {
    Query: {
      node: (_, { id }) => ({ __typename: 'Ticket', id, title: id }),
      note: (_, { id }) => all.find((note) => note.id === id),
      notesOf: () => all,
      charges: (_, { cursor }) => ({ items: [charge], nextCursor: cursor ? null : 'two' }),
    },
    Ticket: {
      notes({ id }, { after }) {
        const rest = all.slice(after ? 1 : 0).filter(({ ticketId }) => ticketId === id);
        const edges = rest.slice(0, 1).map((node) => ({ cursor: node.id, node }));
        return { edges, pageInfo: { hasNextPage: rest.length > 1, endCursor: edges[0]?.cursor } };
      },
    },
    Subscription: {
      noteChanged: {
        subscribe: (_, { id }) => (state.subscribed++, events.subscribe(id)),
        resolve: (note) => note,
      },
    },
  };
  const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }) });
  const server = createServer((request, response) =>
    state.isOffline ? response.destroy() : yoga(request, response),
  );
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const apis = { api: { url: `http://127.0.0.1:${server.address().port}/graphql` } };
  const app = await (
    await project.load()
  ).createApp({ driver: await openSqlite(':memory:'), apis });
  onTestFinished(async () => {
    await app.close();
    server.closeAllConnections();
    server.close();
  });
  return { notes: app.repositories.notes, all, events, state, server };
}

const texts = ({ data }) => data?.node.notes.edges.map(({ node }) => node.text);

test('the output compiles, and a guess among paging arguments is only warned of', async () => {
  expect(project.diagnostics.map(({ code }) => code)).toEqual(['link/ambiguous-paging']);
  expect(compileErrors([join(project.root, 'generated/index.ts')])).toBe('');
});

test('a row is served with its related row, and never with a field that was not fetched', async () => {
  const { notes, state } = await start();
  expect(texts(await notes.of({ id: 't' }).loadAll())).toEqual(['n1', 'n2']);
  state.isOffline = true;
  expect((await notes.one({ id: 'n2' }).get()).data).toMatchObject({
    note: { __typename: 'Note', text: 'n2', author: { name: 'Ann' } },
  });
  for (const read of [notes.withViews, notes.withBody, notes.latest])
    await expect(read({ id: 'n2' }).get()).rejects.toMatchObject({ kind: 'offline' });
});

test('a row for which the server answers null leaves its lists', async () => {
  const { notes, all } = await start();
  await notes.of({ id: 't' }).loadAll();
  all.pop();
  expect((await notes.one({ id: 'n2' }).get()).data).toEqual({ note: null });
  expect(texts(await notes.of({ id: 't' }).get(CACHE_ONLY))).toEqual(['n1']);
});

test("a created row joins its own parent's connection, an unsent parent's too", async () => {
  const { notes, state } = await start();
  await notes.of({ id: 't' }).loadAll();
  state.isOffline = true;
  const { row } = await notes.addTicket({ title: 'New' });
  expect(texts(await notes.of({ id: row.id }).get())).toEqual([]);
  await notes.add({ ticketId: row.id, text: 'first' });
  await notes.add({ ticketId: 't', text: 'third' });
  expect(texts(await notes.of({ id: row.id }).get())).toEqual(['first']);
  expect(texts(await notes.of({ id: 't' }).get())).toEqual(['n1', 'n2', 'third']);
});

test('items without a key are all kept, even if equal or with a field named `node`', async () => {
  const { notes } = await start();
  expect((await notes.charges().loadAll()).data.charges.items).toHaveLength(2);
});

test('a read through SQL says when it cannot see the rows that were fetched', async () => {
  const { notes } = await start();
  const { until } = watched(notes.throughSql({ ticketId: 't' }).watch);
  expect((await until(({ data }) => data)).error.message).toMatch(
    /2 of the fetched rows of "note"/,
  );
  await notes.of({ id: 't' }).get();
  await until(({ data, error }) => data.length === 2 && !error);
});

test('a subscription changes watched rows, and what it missed is fetched', async () => {
  const { notes, all, events, state, server } = await start();
  const { until } = watched(notes.of({ id: 't' }).watch);
  await until(({ data }) => data);
  await eventually(() => expect(state.subscribed).toBe(1));
  events.publish('t', { id: 'n1', text: 'live' });
  await until((shown) => texts(shown)[0] === 'live');
  all[0].text = 'missed';
  server.closeAllConnections();
  await until((shown) => texts(shown)[0] === 'missed');
  expect(state.subscribed).toBe(2);
});
