import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Inputs } from '../../generators/pipeline/files/inputs.js';
import { RecordingContext } from '../../generators/pipeline/files/recording-context.js';
import { Engine } from '../../generators/sql/postgres/engine.js';
import { buildFolder, readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { cliPath, tenon } from '../support/tenon.js';
import { emptyDataCache } from './empty-data.js';
import { load, signature } from './load.js';

const SCHEMA = 'CREATE TABLE note (id int PRIMARY KEY, body text);';

test('PGlite is asked only about SQL that is new', async () => {
  const entries = new Map<string, string>();
  const cache = {
    read: (name: string) => entries.get(name) ?? emptyDataCache.read(name),
    write: (name: string, text: string) => void entries.set(name, text),
  };
  const [run, describe] = [
    vi.spyOn(Engine.prototype, 'run'),
    vi.spyOn(Engine.prototype, 'describe'),
  ];
  const { memo } = new RecordingContext(new Inputs(process.cwd()));
  async function round(text: string) {
    vi.clearAllMocks();
    const { queries } = await load({ 'sql/queries.sql': text }, {}, cache, memo);
    const asked = [...run.mock.calls, ...describe.mock.calls].flat();
    return { asked, types: queries.map(signature) };
  }
  const first = `${SCHEMA}\nbodies: SELECT body FROM note;`;
  const { types } = await round(first);

  expect(await round(`-- Moved down.\n\n${first}`)).toEqual({ asked: [], types });

  await round(`${first}\nids: SELECT id FROM note;`);
  expect((await round(`${first}\nones: SELECT 1 FROM note;`)).asked).toEqual([
    'SELECT 1 FROM note',
  ]);
  expect((await round(first.replace('body text', 'body int8 NOT NULL'))).types).toEqual([
    '() => body: bigint',
  ]);
});

test('the command ends by itself, on a first run and from its cache', () => {
  const root = scratchFolder({ 'codegen.ts': "export default { sql: { dialect: 'postgres' } };" });
  for (const column of ['id', 'body']) {
    writeFiles(root, { 'sql/note.sql': `${SCHEMA}\nall: SELECT ${column} FROM note;` });
    const options = { cwd: root, timeout: 55_000 };
    expect(spawnSync(process.execPath, [cliPath, 'generate'], options).status).toBe(0);
  }
});

test('keys that are for SQLite are refused before PGlite starts', async () => {
  const config = { foreignKeys: false, functions: { one: { parameters: [], returns: 'number' } } };
  const { diagnostics } = await load({ 'sql/note.sql': SCHEMA }, config);
  expect(diagnostics.map(({ code }) => code)).toEqual(['sql/sqlite-only', 'sql/sqlite-only']);
});

test('the shipped empty database gives what a new one does, and still lets a file create a database', async () => {
  const root = scratchFolder({
    'codegen.ts': "export default { sql: { dialect: 'postgres' } };",
    'sql/note.sql': `CREATE DATABASE notes;\nCREATE EXTENSION citext;\n${SCHEMA}
      all: SELECT body::citext, now() AS at FROM note ORDER BY body COLLATE "unicode";`,
  });
  expect(tenon(root, 'generate')).toMatchObject({ status: 0, stderr: '' });
  expect(Object.values(readFiles(join(root, 'node_modules'))).join('').length).toBeLessThan(1e6);
  // The source has no shipped database beside it.
  const { files } = await buildFolder(root, 'compile');
  expect(Object.keys(files)).not.toEqual([]);
  expect(readFiles(root)).toMatchObject(files);
});
