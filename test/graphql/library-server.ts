import { useServer } from 'graphql-ws/use/ws';
import { createSchema, createYoga } from 'graphql-yoga';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { readFiles, repository } from '../support/project.js';
import { listen } from '../transport/loopback.js';

export const ADDED = '2024-03-01T10:00:00.000Z';
export const librarySchema = Object.values(
  readFiles(join(repository, 'test/cases/graphql/library/schema')),
);

const author = { __typename: 'Author', name: 'Ann', born: null, route: [[1, 2]] };
const item = { id: '1', title: 'Tides', addedAt: ADDED };
export const book = {
  ...item,
  __typename: 'Book',
  format: 'HARDBACK',
  words: '9007199254740993',
  loans: [[ADDED, null], []],
  author,
};
const film = { ...item, __typename: 'Film', minutes: 90 };

/** The `library` case's API, on graphql-yoga and graphql-ws. `later` is SDL that its clients lack. */
export async function libraryServer({
  later = '',
  resolvers = {},
  plugins = [],
  onConnect = undefined,
} = {}) {
  const state = { openStreams: 0, requests: [] };
  const schema = createSchema({
    typeDefs: [...librarySchema, later].join('\n'),
    resolvers: [
      {
        Query: {
          book: () => book,
          items: () => [book, film],
          search: () => [book, null, { ...author, born: ADDED }],
          echo: (_, variables) => variables,
        },
        Mutation: {
          lend: (_, { until }) => until,
          upload: (_, { scans }) =>
            scans.map(async ({ label, file }) => `${label} ${file.name} ${await file.text()}`),
        },
        Subscription: {
          returned: {
            // A negative count sends one item and then stays open.
            subscribe(_, { count }) {
              let sent = 0;
              state.openStreams++;
              const next = async () => {
                if (sent < Math.max(count, 1))
                  return { value: { returned: { ...book, id: ++sent } } };
                return count < 0 ? new Promise(() => {}) : { done: true };
              };
              const end = async () => (state.openStreams--, { done: true });
              return { [Symbol.asyncIterator]: () => ({ next, return: end }) };
            },
          },
        },
      },
      resolvers,
    ],
  });
  const note = { onParams: ({ request, params }) => void state.requests.push({ request, params }) };
  const { server, url, stop } = await listen(
    createYoga({ schema, logging: false, plugins: [note, ...plugins] }),
  );
  const sockets = new WebSocketServer({ server });
  useServer({ schema, onConnect }, sockets);
  onTestFinished(() => sockets.clients.forEach((socket) => socket.terminate()));
  return Object.assign(state, { url: `${url}/graphql`, stop, sockets });
}
