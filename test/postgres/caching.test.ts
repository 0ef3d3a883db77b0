import { expect, test, vi } from 'vitest';
import { Engine } from '../../generators/sql/postgres/engine.js';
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
  async function round(text: string) {
    vi.clearAllMocks();
    const { queries } = await load({ 'sql/queries.sql': text }, {}, cache);
    const asked = [...run.mock.calls, ...describe.mock.calls].flat();
    return { asked, types: queries.map(signature) };
  }
  const first = `${SCHEMA}\nbodies: SELECT body FROM note;`;
  const { types } = await round(first);

  // Another schema takes the place of the PGlite that is kept warm.
  await load({ 'sql/other.sql': 'CREATE TABLE other ();' });
  expect(await round(`-- Moved down.\n\n${first}`)).toEqual({ asked: [], types });

  await round(`${first}\nids: SELECT id FROM note;`);
  expect((await round(`${first}\nones: SELECT 1 FROM note;`)).asked).toEqual([
    'SELECT 1 FROM note',
  ]);
  expect((await round(first.replace('body text', 'body int8 NOT NULL'))).types).toEqual([
    '() => body: bigint',
  ]);
});

test('keys that are for SQLite are refused before PGlite starts', async () => {
  const config = { foreignKeys: false, functions: { one: { parameters: [], returns: 'number' } } };
  const { diagnostics } = await load({ 'sql/note.sql': SCHEMA }, config);
  expect(diagnostics.map(({ code }) => code)).toEqual(['sql/sqlite-only', 'sql/sqlite-only']);
});
