import { expect, test } from 'vitest';
import { graphqlApiSchema } from '../../generators/config/graphql-config.js';
import { loadGraphqlApi } from '../../generators/graphql/index.js';
import { load, withSchemas } from './load.js';

test('a route lists the headers that its successes declare', async () => {
  const total = { required: true, schema: { type: 'integer' } };
  const responses = {
    200: { headers: { 'X-Total': total, Link: { required: true } } },
    206: { headers: { 'x-total': total } },
    429: { headers: { 'Retry-After': total } },
  };
  const { ir } = await load({ 'api.json': withSchemas({}, { '/issues': { get: { responses } } }) });
  expect(ir.endpoints).toMatchObject([
    {
      route: 'GET /issues',
      kind: 'read',
      operations: ['getIssues'],
      responseHeaders: [
        { key: 'x-total', optional: false, shape: { kind: 'number' } },
        { key: 'link', name: 'Link', optional: true },
      ],
    },
  ]);
});

test('every root field is an endpoint, used or not', async () => {
  const files = {
    schema: `schema { query: Root, mutation: Edits }
      type Root { issues(repo: ID!, first: Int! = 10): [Issue!]! }
      type Edits { close(id: ID!): Issue }
      type Issue { id: ID! }`,
    documents: 'query Mine { mine: issues(repo: 1) { id } }',
  };
  const { ir } = await loadGraphqlApi(
    'api',
    graphqlApiSchema.parse({ graphql: 'schema', documents: 'documents' }),
    {
      readAll: ({ patterns: [path] }) => [{ path, text: files[path] }],
      find: (patterns) => patterns,
      memo: (_key, _dependsOn, compute) => compute(),
      cache: { read: () => undefined },
      report: (diagnostic) => expect.unreachable(diagnostic.message),
    },
  );
  expect(ir.endpoints).toMatchObject([
    {
      route: 'query.issues',
      operations: ['Mine'],
      arguments: { fields: [{ optional: false }, { key: 'first', optional: true }] },
      result: { kind: 'list', item: { kind: 'ref', name: 'Issue' } },
    },
    { route: 'mutation.close', kind: 'write', operations: [] },
  ]);
  expect(ir.types.map(({ root }) => root)).toEqual(['mutation', undefined, 'query']);
});
