import { buildSchema, introspectionFromSchema } from 'graphql';
import { describe, expect, test } from 'vitest';
import { buildFolder, readFiles } from '../support/project.js';
import { initFolder } from './init-folder.js';

/** Whatever is proposed must generate. */
async function propose(files) {
  const outcome = await initFolder(files);
  const { diagnostics } = await buildFolder(outcome.root, 'compile');
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return outcome;
}

const cakes = 'type Query { cakes: [Cake!]! }\ntype Cake { id: ID!, name: String! }';
const getCakes = 'query GetCakes { cakes { id name } }';

const response = (schema) => ({
  200: { description: 'OK', content: { 'application/json': { schema } } },
});
const article = { $ref: '#/components/schemas/ArticleDto' };
const parameters = [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }];
const news = JSON.stringify({
  openapi: '3.0.3',
  info: { title: 'News', version: '1' },
  paths: {
    '/articles': {
      get: { operationId: 'listArticles', responses: response({ type: 'array', items: article }) },
    },
    '/articles/{id}': {
      parameters,
      get: { operationId: 'getArticle', responses: response(article) },
      delete: { operationId: 'deleteArticle', responses: { 204: { description: 'Gone' } } },
    },
  },
  components: {
    schemas: {
      ArticleDto: {
        type: 'object',
        required: ['id', 'title'],
        properties: { id: { type: 'integer' }, title: { type: 'string' } },
      },
    },
  },
});

test('an app with two APIs and SQL gets the models and repositories that link', async () => {
  const { root, notes } = await propose({
    'api/shop.graphql': `scalar DateTime
      type Query { cakes: CakePage!, cake(id: ID!): Cake, me: Baker!, tags: [Tag!]! }
      type Mutation { addCake(name: String!): Cake!, deleteCake(cakeId: ID!): Boolean!, deleteCakeImage(id: ID!): Boolean! }
      type CakePage { items: [Cake!]! }
      type Cake { id: ID!, name: String!, bakedAt: DateTime!, baker: Baker! }
      type Baker { id: ID!, name: String }
      type Tag { name: String! }`,
    'api/news.json': news,
    'src/cakes/fields.graphql': 'fragment Fields on Cake { id name bakedAt baker { id } }',
    'src/cakes/queries.ts': `export const all = gql\`
      query GetCakes { cakes { items { ...Fields } } }
      query GetCake($id: ID!) { cake(id: $id) { ...Fields } }
      query CakeNames { cakes { items { id name } } }
      query Anonymous { cakes { items { name } } }
      query Me { me { id } }
      mutation NewCake($name: String!) { addCake(name: $name) { ...Fields } }
      mutation DeleteCake($cakeId: ID!) { deleteCake(cakeId: $cakeId) }
      mutation DeleteCakeImage($id: ID!) { deleteCakeImage(id: $id) }\`;`,
    'src/main.ts': 'console.log(1);',
    'db/tables.sql': `
      CREATE TABLE cakes (id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL, baked_at TEXT AS Date NOT NULL, baker_id TEXT NOT NULL, liked BOOLEAN NOT NULL DEFAULT 0);
      CREATE TABLE baker (id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL);
      CREATE TABLE tag (name TEXT NOT NULL);
      CREATE TABLE article (id INTEGER PRIMARY KEY, title TEXT NOT NULL);`,
    'db/scratch.sql': 'SELECT * FROM cakes;',
    'node_modules/other/schema.graphql': cakes,
    'test/fixtures/schema.graphql': cakes,
  });
  expect(readFiles(root)['codegen.ts']).toMatchSnapshot();
  expect(notes).toMatchSnapshot();
});

describe('schemas', () => {
  test('SDL beside its introspection is one API', async () => {
    const { config } = await propose({
      'graphql/schema.graphqls': cakes,
      'graphql/extra.graphqls': 'extend type Cake @typePolicy(keyFields: "id")',
      'downloaded.json': JSON.stringify(introspectionFromSchema(buildSchema(cakes))),
      'graphql/cakes.graphql': getCakes,
    });
    expect(config.apis).toEqual({
      api: { graphql: 'graphql/schema.graphqls', documents: 'graphql/**/*.graphql' },
    });
  });

  test('modules that need each other are one API', async () => {
    const { config } = await propose({
      'modules/cake/types.graphql': cakes,
      'modules/shop/types.graphql': 'type Query { shop: Shop }\ntype Shop { best: Cake }',
    });
    expect(Object.values(config.apis)).toEqual([{ graphql: 'modules/**/*.graphql' }]);
  });

  test('each of two APIs gets its own operations', async () => {
    const { config, notes } = await propose({
      'schema/shop.graphql': cakes,
      'schema/weather.graphql': 'type Query { today: Day! }\ntype Day { degrees: Int! }',
      'queries/cakes.graphql': getCakes,
      'queries/today.graphql': 'query Today { today { degrees } }',
    });
    expect(config.apis.shop.documents).toBe('queries/cakes.graphql');
    expect(config.apis.weather.documents).toBe('queries/today.graphql');
    expect(notes).toEqual([]);
  });

  test('a field called `query` or `type` does not mislead', async () => {
    const { config } = await propose({
      'a/schema.graphql': 'type Query {\n  query(text: String): Int\n  type: Int\n}',
      'b/search.graphql': 'query Search {\n  type\n  query(text: "type Query {")\n}',
    });
    expect(config.apis).toEqual({
      a: { graphql: 'a/schema.graphql', documents: 'b/**/*.graphql' },
    });
  });
});

test('files with errors are excluded and named, and so are those that need them', async () => {
  const { config, notes } = await propose({
    'schema.graphql': cakes,
    'app/(shop)/a.graphql': getCakes,
    'app/(shop)/b.graphql': 'query Ids { cakes { id } }',
    'app/(shop)/c.graphql': 'query Names { cakes { name } }',
    'app/(shop)/d.graphql': 'query More { cakes { name } }',
    'app/(shop)/broken.graphql': 'fragment Sizes on Cake { size }',
    'app/(shop)/uses-broken.graphql': 'query Sizes { cakes { ...Sizes } }',
    'app/(shop)/a-old.graphql': 'query GetCakes { cakes { id } }',
    'broken.yaml': 'openapi: 3.0.0\npaths:\n  /a:\n    $ref: "./gone.yaml"',
  });
  expect(config.apis.api.documents).toEqual([
    'app/\\(shop\\)/**/*.graphql',
    '!app/(shop)/a-old.graphql',
    '!app/(shop)/broken.graphql',
    '!app/(shop)/uses-broken.graphql',
  ]);
  expect(notes).toHaveLength(4);
});

describe('SQL', () => {
  test('migrations are told from statements, and a dump is left out', async () => {
    const { config } = await propose({
      'db/migrations/0001_init.sql':
        '-- +goose Up\nCREATE TABLE cake (id INTEGER PRIMARY KEY AUTOINCREMENT);',
      'db/queries/cake.sql': '-- name: GetCake :one\nSELECT * FROM cake WHERE id = ?;',
      'scripts/report.sql': 'SELECT count(*) FROM cake;',
    });
    expect(config).toEqual({
      sql: { files: 'db/queries/**/*.sql', migrations: 'db/migrations/**/*.sql' },
    });
  });

  test('PostgreSQL is told by its own words', async () => {
    const { config, notes } = await initFolder({
      'db/1_init.up.sql': 'CREATE TABLE cake (id bigserial PRIMARY KEY, at timestamptz);',
      'db/1_init.down.sql': 'DROP TABLE cake;',
    });
    expect([config.sql, notes]).toEqual([{ dialect: 'postgres', migrations: 'db/**/*.sql' }, []]);
  });

  test('a SQLDelight module is taken whole, and another is named', async () => {
    const { config, notes } = await propose({
      'app/src/main/sqldelight/shop/Cake.sq':
        'CREATE TABLE cake (id TEXT);\n\nall:\nSELECT * FROM cake;',
      'app/src/main/sqldelight/migrations/1.sqm': 'CREATE TABLE cake (id TEXT);',
      'log/src/main/sqldelight/Log.sq': 'CREATE TABLE log (line TEXT);',
    });
    expect(config.sql).toEqual({
      files: 'app/src/main/sqldelight/shop/**/*.sq',
      migrations: 'app/src/main/sqldelight/migrations/**/*.sqm',
    });
    expect(notes).toEqual([expect.stringContaining('`log/src/main/sqldelight/`')]);
  });

  test('the only file stays in the config when it has an error, which is shown', async () => {
    const { config, notes } = await initFolder({
      'db/cake.sql': 'CREATE TABLE cake (id TEXT);\n-- name: all\nSELECT nope FROM cake;',
    });
    expect(config.sql).toEqual({ files: 'db/**/*.sql' });
    expect(notes).toEqual([expect.stringMatching(/^init\/to-mend.*nope/)]);
  });
});

test("another tool's generated folder is not used", async () => {
  const { config } = await propose({ 'schema.graphql': cakes, 'generated/index.ts': 'export {};' });
  expect(config.output).toBe('generated/tenon');
});
