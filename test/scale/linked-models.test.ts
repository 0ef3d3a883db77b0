import { createServer } from 'node:http';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test } from 'vitest';
import { sql } from '../app/support/world.js';
import { compileErrors } from '../support/compile.js';
import { generateProject } from '../support/project.js';
import { times } from './capped.js';

/** Models that all reach each other, with a repository each. `more` adds to the first one's. */
function linkedProject(count, more = {}) {
  const each = (entry) => Object.fromEntries(times(count, entry));
  const ref = (n) => ({ $ref: `#/components/schemas/T${n % count}` });
  const answer = (n) => ({
    200: { description: '', content: { 'application/json': { schema: ref(n) } } },
  });
  const paths = each((n) => [`/t${n}`, { get: { operationId: `get${n}`, responses: answer(n) } }]);
  const schemas = each((n) => [
    `T${n}`,
    {
      type: 'object',
      required: ['id'],
      properties: {
        id: { type: 'string' },
        next: ref(n + 1),
        others: { type: 'array', items: ref(n * 7) },
      },
    },
  ]);
  return generateProject(
    {
      'api.json': JSON.stringify({
        openapi: '3.0.3',
        info: { title: 'A', version: '1' },
        paths,
        components: { schemas },
      }),
      'sql/all.sql': times(count, (n) => `CREATE TABLE t${n} (id TEXT NOT NULL PRIMARY KEY);`).join(
        '\n',
      ),
    },
    {
      apis: { api: { openapi: 'api.json' } },
      models: each((n) => [`T${n}`, { from: `api.T${n}`, table: `t${n}` }]),
      repositories: each((n) => [`r${n}`, { get: `api.get${n}`, ...(n === 0 && more) }]),
    },
  );
}

test("three times the linked models give three times the code, beside each entry's own names", async () => {
  const text = async (count) => Object.values((await linkedProject(count)).files).join('');
  const size = (code) => code.replace(/^ {2}T\d+Part as GetT\d+,\n/gm, '').length;
  const [few, many] = [await text(40), await text(120)];
  expect(size(many) / size(few)).toBeLessThan(3.2);
  expect(many.match(/T7Part as GetT7,/g)).toHaveLength(120);
});

test('shared plans compile and store rows, and an entry with other models has its own', async () => {
  const few = {
    remote: 'api.get1',
    models: times(39, (n) => `T${n}`).filter((name) => name !== 'T3'),
  };
  const project = await linkedProject(40, { few });
  expect(project.files['generated/repositories/_shared.ts']).toContain('export const t3Plan');
  expect(compileErrors([join(project.root, 'generated')])).toBe('');

  const body = { id: 'a', others: [{ id: 'x' }], next: { id: 'b', next: { id: 'c' } } };
  const server = createServer((_, response) =>
    response.setHeader('content-type', 'application/json').end(JSON.stringify(body)),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { createApp } = await project.load();
  const url = `http://127.0.0.1:${server.address().port}`;
  const app = await createApp({ driver: await openSqlite(':memory:'), apis: { api: { url } } });
  onTestFinished(async () => void (await app.close(), server.close()));
  const { r0, r1 } = app.repositories;

  expect((await r0.few().get()).data).toEqual(body);
  expect(await sql(app, 'SELECT id FROM t3')).toEqual([]);
  await r1.get().get();
  expect((await r1.get().get({ policy: 'cache-only' })).data).toEqual(body);
  expect(await sql(app, 'SELECT id FROM t3 UNION ALL SELECT id FROM t7')).toEqual([['c'], ['x']]);
});

test.each(['sqlite', 'postgres'])(
  'a foreign key with no index gets a warning on %s',
  async (dialect) => {
    const { diagnostics } = await generateProject(
      {
        'api.graphql': 'type Post { id: ID! }\ntype Query { post: Post }',
        'queries/post.graphql': 'query Post { post { id } }',
        'sql/all.sql': `CREATE TABLE post (id TEXT NOT NULL PRIMARY KEY);
        CREATE TABLE tag (post TEXT NOT NULL REFERENCES post, name TEXT NOT NULL, PRIMARY KEY (post, name));
        CREATE TABLE star (name TEXT NOT NULL, post TEXT NOT NULL REFERENCES post, PRIMARY KEY (name, post));
        CREATE TABLE note (post TEXT REFERENCES post, draft TEXT REFERENCES post, quote TEXT REFERENCES post);
        CREATE INDEX note_post ON note (post);
        CREATE INDEX note_draft ON note (draft) WHERE draft IS NOT NULL;
        CREATE INDEX note_quote ON note (quote) WHERE draft = 'a';`,
      },
      {
        sql: { dialect },
        apis: { api: { graphql: 'api.graphql' } },
        models: { Post: { from: 'api.Post' } },
        repositories: { posts: { get: 'api.Post' } },
      },
    );
    expect(diagnostics.map(({ severity, at, hint }) => [severity, at.line, hint])).toEqual([
      ['warning', 3, 'Add `CREATE INDEX star_post ON star (post);`.'],
      ['warning', 4, 'Add `CREATE INDEX note_quote ON note (quote);`.'],
    ]);
  },
);
