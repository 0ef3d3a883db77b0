import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { Editor, eventually } from './editor.js';

const TABLE = 'CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT NOT NULL);\n';
const TYPO = '-- name: all\nSELECT titel FROM note;\n';
const UNKNOWN = ['sql/unknown-column titel'];

const shows = (editor: Editor, path: string, problems: unknown[]) =>
  eventually(async () => expect(await editor.problems(path)).toEqual(problems));

test('follows typing, in a file with awkward text and an awkward name that was never saved', async () => {
  const real = scratchFolder({ 'my app #1/sql/note.sql': TABLE });
  symlinkSync(join(real, 'my app #1'), join(real, 'linké d'));
  const editor = await new Editor(join(real, 'linké d')).start();
  const path = 'sql/née @2.sq';
  const uri = editor.uri(path).replace('@', '%40');
  editor.show(
    path,
    "\uFEFFone: SELECT '😀é' AS a, titel FROM note;\r\n\r\ntwo:\r\nSELECT '😀', idd FROM note;\r\n",
    uri,
  );
  expect(await editor.problems(path)).toEqual([...UNKNOWN, 'sql/unknown-column idd']);
  expect(editor.published.at(-1)).toMatchObject({
    uri,
    diagnostics: [
      { severity: 1, message: 'There is no column `titel`.\nDid you mean `title`?' },
      {},
    ],
  });

  // Whatever is published for a version must be true of that version.
  for (let round = 0; round < 40; round++) {
    if (round % 2 === 0) editor.replace(path, 'titel', 'title');
    else editor.replace(path, 'title', 'titel');
    if (round % 3 === 0) await new Promise((resolve) => setTimeout(resolve, 2));
  }
  editor.replace(path, 'titel', 'title');
  expect(await editor.problems(path)).toEqual(['sql/unknown-column idd']);
  for (const { version, diagnostics } of editor.published)
    expect(diagnostics).toHaveLength(1 + (version % 2));

  editor.close(path);
  await shows(editor, path, []);

  writeFiles(editor.root, { 'sql/other.sql': TYPO });
  await shows(editor, 'sql/other.sql', UNKNOWN);
  expect(editor.published.at(-1).uri).toBe(editor.uri('sql/other.sql'));
  writeFiles(editor.root, { 'sql/note.sql': TABLE.replace('title', 'titel') });
  await shows(editor, 'sql/other.sql', []);
  rmSync(join(editor.root, 'sql/note.sql'));
  await shows(editor, 'sql/other.sql', ['sql/unknown-table note']);
  expect(await editor.stop()).toBe(0);
});

test('a table edit reaches the queries of closed files, and one that is opened at once', async () => {
  const query = TYPO.replace('titel', 'title');
  const root = scratchFolder({
    'codegen.ts': 'export default {};',
    'sql/note.sql': TABLE,
    'sql/a.sql': query,
    'sql/b.sql': query,
  });
  const editor = await new Editor(root).start();
  editor.show('sql/note.sql');
  expect(await editor.problems('sql/note.sql')).toEqual([]);
  editor.replace('sql/note.sql', 'title', 'heading');
  expect(await editor.problems('sql/note.sql')).toEqual([]);
  editor.show('sql/a.sql');
  expect(await editor.problems('sql/a.sql')).toEqual(['sql/unknown-column title']);
  await shows(editor, 'sql/b.sql', ['sql/unknown-column title']);
  await editor.stop();
});

test('a table edit that breaks a mapper shows at both places, and writes nothing', async () => {
  const files = {
    'codegen.ts': `import { fields } from './fields.js';\nexport default { apis: { api: { graphql: 'api.graphql' } }, models: { Note: { from: 'api.Note', fields } } };`,
    'fields.ts': "export const fields = { title: 'heading' };",
    'api.graphql': 'type Query { note: Note } type Note { id: Int!, heading: String!, size: Int }',
    'sql/note.sql': TABLE,
  };
  const [root, elsewhere] = [scratchFolder(files), scratchFolder()];
  const env = { TMPDIR: elsewhere, HOME: elsewhere, XDG_CACHE_HOME: elsewhere };
  const editor = await new Editor(root, { env }).start();
  editor.show('sql/note.sql', TABLE.replace('title', 'name'));
  expect(await editor.problems('sql/note.sql')).toContain('link/unknown-column note');
  await shows(editor, 'codegen.ts', expect.arrayContaining(['link/unknown-column fields']));

  editor.show('sql/note.sql', TABLE.replace(');', ', size INTEGER NOT NULL);'));
  await shows(editor, 'sql/note.sql', ['link/nullable-field size']);
  await shows(editor, 'codegen.ts', ['link/nullable-field Note']);
  await shows(editor, 'api.graphql', ['link/nullable-field size']);

  editor.close('sql/note.sql');
  for (const path of Object.keys(files)) await shows(editor, path, []);

  // Only printing the code finds this one.
  editor.show(
    'codegen.ts',
    files['codegen.ts'].replace('Note: {', "Transaction: { table: 'note',"),
  );
  await shows(editor, 'codegen.ts', ['output/name-clash Transaction']);
  await editor.stop();
  expect([readFiles(root), readFiles(elsewhere)]).toEqual([files, {}]);
});

test("a model's own type is read unsaved", async () => {
  const root = scratchFolder({
    'codegen.ts': `export default { apis: { api: { graphql: 'api.graphql' } }, models: { Note: { from: 'api.Note', type: './note.ts#Note' } } };`,
    'api.graphql': 'type Query { note: Note } type Note { title: String! }',
    'note.ts': 'export interface Note { title: string }',
  });
  const editor = await new Editor(root).start();
  editor.show('note.ts');
  expect(await editor.problems('note.ts')).toEqual([]);
  editor.replace('note.ts', 'title', 'titel');
  await shows(editor, 'note.ts', ['link/no-source titel']);
  editor.close('note.ts');
  await shows(editor, 'note.ts', []);
  await editor.stop();
});

test('survives a config that is broken, noisy, fatal or endless, and recovers', async () => {
  const config = (code: string) =>
    writeFiles(root, { 'codegen.ts': `${code}\nexport default { sql: { files: 'db/*.sql' } };` });
  const root = scratchFolder({ 'codegen.ts': 'export default {{', 'db/note.sql': TABLE + TYPO });
  const editor = await new Editor(root).start();
  const params = editor.show('db/note.sql');
  await shows(editor, 'codegen.ts', [expect.stringContaining('config/syntax')]);
  expect(await editor.request('textDocument/hover', params)).toBeNull();

  config(
    "console.log('one'); process.stdout.write('two'); process.getBuiltinModule('fs').writeSync(1, 'three');",
  );
  await shows(editor, 'db/note.sql', UNKNOWN);
  await shows(editor, 'codegen.ts', []);
  await eventually(() => expect(editor.stderr).toContain('one\ntwothree'));

  // The last config that loaded stays in use.
  config('process.exit(3);');
  await shows(editor, 'codegen.ts', [expect.stringContaining('config/threw')]);
  expect(await editor.fixed('db/note.sql', TABLE + TYPO)).toHaveLength(1);

  for (const [code, cause] of [
    ["process.kill(process.pid, 'SIGKILL');", 'ended: SIGKILL'],
    ['for (;;);', 'still running'],
  ]) {
    config(code);
    await eventually(async () =>
      expect((await editor.diagnostics('codegen.ts'))[0].message).toContain(cause),
    );
    expect(await editor.request('textDocument/completion', params)).toEqual([]);
  }
  config('');
  await shows(editor, 'codegen.ts', []);
  await shows(editor, 'db/note.sql', UNKNOWN);

  const unsaved = "export default { sql: { fiels: 'db/*.sql' } };";
  expect(await editor.fixed('codegen.ts', unsaved)).toEqual([unsaved.replace('fiels', 'files')]);
  await editor.stop();
}, 90_000);

test('serves several configs, each from its own folder, and a file that they share', async () => {
  const config = `const { folder } = JSON.parse(process.getBuiltinModule('fs').readFileSync('settings.json', 'utf8'));
    export default { sql: { files: [folder + '/*.sql', '../../common/*.sql'] } };`;
  const root = scratchFolder({
    'apps/a/codegen.ts': config,
    'apps/a/settings.json': '{ "folder": "a" }',
    'apps/a/a/note.sql': TABLE,
    'apps/b/codegen.mjs': config,
    'apps/b/settings.json': '{ "folder": "b" }',
    'apps/b/b/note.sql': TABLE.replace('title', 'body'),
    'apps/c/db/note.sql': TABLE + TYPO,
    'apps/unopened/codegen.ts': 'throw new Error();',
    'common/all.sql':
      '-- name: all\nSELECT title FROM note;\n-- name: other\nSELECT nope FROM note;',
  });
  const editor = await new Editor(root).start({ capabilities: {} });
  editor.show('common/all.sql');
  await eventually(async () =>
    expect((await editor.problems('common/all.sql')).sort()).toEqual([
      'sql/unknown-column nope',
      'sql/unknown-column title',
    ]),
  );
  for (const [app, column] of [
    ['a', 'title'],
    ['b', 'body'],
  ]) {
    const items = await editor.completions(
      `apps/${app}/${app}/new.sql`,
      'q:\nSELECT n.‸ FROM note n',
    );
    expect(items.map(({ label }) => label)).toEqual(['id', column]);
  }
  // This client takes no tree of symbols.
  expect(
    await editor.request('textDocument/documentSymbol', editor.show('apps/a/a/note.sql')),
  ).toMatchObject([
    { name: 'note' },
    { name: 'id', containerName: 'note', location: { uri: editor.uri('apps/a/a/note.sql') } },
    { name: 'title' },
  ]);

  editor.show('apps/c/db/note.sql');
  writeFiles(root, { 'apps/c/codegen.ts': "export default { sql: { files: 'db/*.sql' } };" });
  await shows(editor, 'apps/c/db/note.sql', UNKNOWN);
  expect(await editor.problems('apps/unopened/codegen.ts')).toEqual([]);
  await editor.stop();
});

test("helps with the documents of a `generates` block, by GraphQL's rules and not Tenon's own", async () => {
  const onRequest = vi.fn();
  const remote = createServer(onRequest).listen(0, '127.0.0.1');
  await once(remote, 'listening');
  const root = scratchFolder({
    'codegen.ts': `export default { schema: './api.graphql', generates: {
      'a.ts': { documents: 'a/*.graphql', plugins: ['typescript'] },
      'b.ts': { schema: 'http://127.0.0.1:${remote.address().port}/graphql', documents: 'b/*.graphql', plugins: ['typescript'] },
    } };`,
    'api.graphql': 'type Query { name: String }',
    'b/remote.graphql': 'query Remote { onlyThere }',
  });
  const editor = await new Editor(root).start();
  const items = await editor.completions('a/new.graphql', '{ name }\nquery A { ‸nmae }');
  expect(items.map(({ label }) => label)).toContain('name');
  expect(await editor.problems('a/new.graphql')).toEqual(['graphql/unknown-field nmae']);
  expect(await editor.problems('b/remote.graphql')).toEqual([]);
  await editor.stop();
  remote.close();
  expect(onRequest).not.toHaveBeenCalled();
});

test('follows the folders of the workspace', async () => {
  const root = scratchFolder({
    'app/codegen.ts': 'export default {};',
    'app/sql/note.sql': TABLE + TYPO,
  });
  const editor = await new Editor(root).start({ rootUri: null });
  const folders = [{ uri: editor.uri('app'), name: 'app' }];
  editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: folders, removed: [] } });
  await shows(editor, 'app/sql/note.sql', UNKNOWN);
  editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: folders } });
  await shows(editor, 'app/sql/note.sql', []);
  editor.notify('exit');
  expect(await editor.exited).toBe(1);
});

test('serves the config that it is given, and ends with its editor', async () => {
  const root = scratchFolder({
    'other.ts': "export default { sql: { files: '*.sql' } };",
    'note.sql': TABLE + TYPO,
  });
  const editor = await new Editor(root, { words: ['-c', 'other.ts'] }).start();
  await shows(editor, 'note.sql', UNKNOWN);
  editor.child.stdin.end();
  // The streams close only when the project's process, which shares one, has ended too.
  expect(await editor.exited).toBe(1);
});
