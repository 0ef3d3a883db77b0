import { createServer } from 'node:http';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test } from 'vitest';
import { sql } from '../app/support/world.js';
import { compileErrors } from '../support/compile.js';
import { buildFolder, generateProject, writeFiles } from '../support/project.js';
import { times } from './capped.js';

const SEEN = '2026-01-02T03:04:05.000Z';
const children = (n, count) => [3 * n + 1, 3 * n + 2, 3 * n + 3].filter((child) => child < count);
/** The types below `T2` are no models, so that its selection is plain data. */
const isModel = (n) => n !== 2 && (n === 0 || isModel(Math.floor((n - 1) / 3)));

/** A tree of types with a fragment each, and entries that each spread the root's. */
function project(count, entries = 6) {
  const lines = (line) => times(count, line).join('\n');
  const below = (n, field) => children(n, count).map(field).join(' ');
  const stored = times(count, (n) => n).filter(isModel);
  const config = {
    apis: { api: { graphql: 'api.graphql', scalars: { Time: 'Date' } } },
    models: Object.fromEntries(stored.map((n) => [`T${n}`, { from: `api.T${n}`, table: `t${n}` }])),
    repositories: Object.fromEntries(
      times(entries, (n) => [
        `r${n}`,
        { get: { remote: `api.Q${n}`, ...(n === 1 && { models: ['T0'] }) } },
      ]),
    ),
  };
  return generateProject({
    'codegen.ts': `export default ${JSON.stringify(config)};`,
    'api.graphql': `scalar Time type Query { root: T0 }
      ${lines((n) => `type T${n} { id: ID!, seen: Time!, a: Int, b: Int, ${below(n, (m) => `c${m}: [T${m}]!`)} }`)}`,
    'queries/all.graphql': times(entries, (n) => `query Q${n} { root { ...F0 own${n}: a } }`).join(
      '\n',
    ),
    'queries/fragments.graphql': lines(
      (n) => `fragment F${n} on T${n} { id seen a b ${below(n, (m) => `c${m} { ...F${m} }`)} }`,
    ),
    'sql/all.sql': stored
      .map((n) => `CREATE TABLE t${n} (id TEXT NOT NULL PRIMARY KEY);`)
      .join('\n'),
  });
}

test('an entry adds hardly more code for spreading three times the fragments', async () => {
  const size = async (...sizes) => Object.values((await project(...sizes)).files).join('').length;
  const added = async (count) => (await size(count, 6)) - (await size(count, 3));
  // What is too small to get a name stays in each entry, so the two are not quite equal.
  expect((await added(364)) / (await added(121))).toBeLessThan(1.3);
});

test('shared selections compile, convert and store, and an entry with other models has its own', async () => {
  const { root, files, load } = await project(60);
  expect(files['generated/repositories/_shared.ts']).toMatch(
    /type T1Selection[^]*type T2Selection/,
  );
  expect(files['generated/apis/api/client.ts'].match(/^const scalarsIn/gm)).toHaveLength(2);
  writeFiles(root, {
    'generated/use.ts': `import type { R0GetData } from './repositories/r0.js';
      type Root = NonNullable<R0GetData['root']>;
      export const seen = (root: Root): (Date | undefined)[] => [root.c1[0]?.c4[0]?.seen, root.c2[0]?.c7[0]?.seen];
      // @ts-expect-error: another entry selects this.
      export const other = (root: Root) => root.own1;`,
  });
  expect(compileErrors([join(root, 'generated')])).toBe('');

  const value = (n, seen) => ({
    ...{ id: `id${n}`, seen, a: n, b: null },
    ...Object.fromEntries(children(n, 60).map((m) => [`c${m}`, [value(m, seen)]])),
  });
  const answer = (seen, own) => ({ root: { ...value(0, seen), [own]: 0 } });
  let own;
  const server = createServer((_, response) =>
    response
      .setHeader('content-type', 'application/json')
      .end(JSON.stringify({ data: answer(SEEN, own) })),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  const { createApp } = await load();
  const app = await createApp({ driver: await openSqlite(':memory:'), apis: { api: { url } } });
  onTestFinished(async () => void (await app.close(), server.close()));

  for (const [n, rows] of [
    [1, []],
    [5, [['id40']]],
  ]) {
    own = `own${n}`;
    const read = app.repositories[`r${n}`].get();
    expect((await read.get()).data).toEqual(answer(new Date(SEEN), own));
    expect((await read.get({ policy: 'cache-only' })).data).toEqual(answer(new Date(SEEN), own));
    expect(await sql(app, 'SELECT id FROM t40')).toEqual(rows);
  }

  writeFiles(root, { 'queries/more.graphql': 'query More { __typename }' });
  expect((await buildFolder(root)).files).toEqual((await buildFolder(root, 'compile')).files);
});
