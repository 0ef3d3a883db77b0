import { existsSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../generators/index.js';
import { writeOutput } from '../../generators/pipeline/output/write-output.js';
import { buildFolder, readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { shop } from '../support/shop.js';

const notes = {
  'sql/note.sql': 'CREATE TABLE note (id INTEGER PRIMARY KEY);\nall:\nSELECT * FROM note;',
};
const tags = {
  'sql/tag.sql': 'CREATE TABLE tag (id INTEGER PRIMARY KEY);\nall:\nSELECT * FROM tag;',
};
const build = (root) => buildFolder(root, 'write', {});
const output = (root) => readFiles(join(root, 'generated'));

async function built(files) {
  const root = scratchFolder(files);
  expect((await build(root)).report).toBe('');
  return root;
}

test('errors in every kind of input are reported together, and the old output stays', async () => {
  const root = scratchFolder(shop);
  await buildFolder(root);
  const before = output(root);
  writeFiles(root, {
    'codegen.ts': shop['codegen.ts'].replace('models', 'modles').replace('GetCakes', 'GetCaks'),
    'queries/cakes.graphql': shop['queries/cakes.graphql'].replace('name', 'nmae'),
    'sql/cake.sql': `${shop['sql/cake.sql'].replace('FROM cake', 'FROM cakes')}\nnames:\nSELECT nam FROM cake;`,
  });
  expect((await buildFolder(root)).report).toMatchInlineSnapshot(`
    "error[config/unknown-key]: The config has no key \`modles\`.
     --> codegen.ts:5:3
    5 |   modles: { Cake: { from: 'shop.Cake' } },
      |   ^^^^^^
      hint: Did you mean \`models\`?

    error[link/unknown-operation]: The API \`shop\` has no operation \`GetCaks\`.
     --> codegen.ts:6:34
    6 |   repositories: { cakes: { list: 'shop.GetCaks' } },
      |                                  ^^^^^^^^^^^^^^

    error[graphql/unknown-field]: Cannot query field \`nmae\` on type \`Cake\`.
     --> queries/cakes.graphql:4:5
    4 |     nmae
      |     ^^^^
      hint: Did you mean \`name\`?

    error[sql/unknown-table]: There is no table \`cakes\`.
     --> sql/cake.sql:8:6
    8 | FROM cakes;
      |      ^^^^^
      hint: Did you mean \`cake\`?

    error[sql/unknown-column]: There is no column \`nam\`.
      --> sql/cake.sql:11:8
    11 | SELECT nam FROM cake;
       |        ^^^
       hint: Did you mean \`name\`?
    "
  `);
  expect(output(root)).toEqual(before);
});

test('a file whose text is the same is not touched, even if Git gave it CRLF', async () => {
  const root = await built(notes);
  const index = join(root, 'generated/index.ts');
  writeFiles(root, { 'generated/index.ts': readFileSync(index, 'utf8').replaceAll('\n', '\r\n') });
  const { ino, mtimeMs } = statSync(index);
  rmSync(join(root, 'node_modules'), { recursive: true });
  expect((await build(root)).changes).toEqual([]);
  expect(statSync(index)).toMatchObject({ ino, mtimeMs });
});

test("stale output is removed without the cache's help, and a person's files stay", async () => {
  const root = await built({ ...notes, ...tags });
  const own = { 'mine.ts': 'export {};\n', 'copy.ts': output(root)['index.ts'] };
  writeFiles(join(root, 'generated'), own);
  rmSync(join(root, 'sql/tag.sql'));
  rmSync(join(root, 'node_modules'), { recursive: true });
  await build(root);
  expect(output(root)).toEqual({ ...output(await built(notes)), ...own });
});

test('with the list of files lost, their headers tell which are stale', async () => {
  const root = await built({ ...notes, ...tags });
  await buildFolder(root, 'write', { output: 'generated/other' });
  const other = readFiles(join(root, 'generated/other'));
  for (const path of ['sql/tag.sql', 'generated/.tenon-files']) rmSync(join(root, path));
  await build(root);
  expect(readFiles(join(root, 'generated/other'))).toEqual(other);
  rmSync(join(root, 'generated/other'), { recursive: true });
  expect(output(root)).toEqual(output(await built(notes)));
});

test('a stale file whose header was taken off stays', async () => {
  const root = await built({ ...notes, ...tags });
  const path = Object.keys(output(root)).find((name) => /tag/i.test(name));
  writeFiles(root, { [`generated/${path}`]: 'export const adopted = true;\n' });
  rmSync(join(root, 'sql/tag.sql'));
  await build(root);
  expect(output(root)[path]).toBe('export const adopted = true;\n');
});

test('edited and deleted output is put right', async () => {
  const root = await built(notes);
  const before = output(root);
  writeFiles(root, { 'generated/index.ts': 'oops' });
  rmSync(join(root, 'generated/database'), { recursive: true });
  await build(root);
  expect(output(root)).toEqual(before);
});

test("a person's file in the way is an error, and nothing is written", async () => {
  const root = scratchFolder({ ...notes, 'generated/index.ts': 'export const mine = 1;\n' });
  expect((await build(root)).diagnostics).toMatchObject([{ code: 'output/in-the-way' }]);
  expect(output(root)).toEqual({ 'index.ts': 'export const mine = 1;\n' });
});

test('the list of files cannot name one outside the output folder', async () => {
  const root = await built(notes);
  const list = `../sql/note.sql\n${join(root, 'sql/note.sql')}\n..\\sql\\note.sql\n`;
  writeFiles(root, { 'generated/.tenon-files': list });
  expect((await build(root)).changes.map(({ path }) => path)).toEqual(['generated/.tenon-files']);
  expect(existsSync(join(root, 'sql/note.sql'))).toBe(true);
});

test('a write that fails leaves every file as it was', () => {
  const before = { 'a.ts': 'old', blocked: 'a file where a folder is needed', 'stale.ts': 'old' };
  const root = scratchFolder(before);
  const failure = writeOutput(root, [
    { path: 'stale.ts', before: 'old', after: undefined },
    { path: 'a.ts', before: 'old', after: 'new' },
    { path: 'blocked/b.ts', before: undefined, after: 'new' },
  ]);
  expect(failure).toMatchObject({ code: 'output/unwritable' });
  expect(readFiles(root)).toEqual(before);
});

test('a folder in the place of a file is an error', async () => {
  const root = scratchFolder(notes);
  mkdirSync(join(root, 'generated/index.ts'), { recursive: true });
  expect((await build(root)).diagnostics).toMatchObject([{ code: 'output/in-the-way' }]);
});

test('generate() returns the files, and writes only when asked', async () => {
  const root = scratchFolder(notes);
  const { files, diagnostics } = await generate({ output: 'src/data' }, { root });
  expect(diagnostics).toEqual([]);
  expect(readFiles(root)).toEqual(notes);
  await generate({ output: 'src/data' }, { root, write: true });
  expect(files.map(({ path }) => path)).toContain('src/data/index.ts');
  expect(readFiles(root)).toMatchObject(
    Object.fromEntries(files.map(({ path, text }) => [path, text])),
  );
});
