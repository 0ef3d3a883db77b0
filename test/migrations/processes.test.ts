import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { bundle } from '../database/bundle.js';
import { databaseFile, release, rows, run } from './app.js';

const ROWS = 40_000;
const INITIAL = `CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT NOT NULL, runs INTEGER NOT NULL);
  CREATE TABLE tag (note_id INTEGER REFERENCES note ON DELETE CASCADE);`;
const first = await release({ 'sql/migrations/1.sql': INITIAL });
const second = await release(
  {
    'sql/migrations/1.sql': INITIAL,
    'sql/migrations/2.sql': `
      CREATE TABLE next (id INTEGER PRIMARY KEY, body TEXT NOT NULL, runs INTEGER NOT NULL);
      INSERT INTO next SELECT id, body, runs + 1 FROM note;
      DROP TABLE note;
      COMMIT;
      SELECT halfway();
      ALTER TABLE next RENAME TO note;`,
  },
  { functions: { halfway: { parameters: [], returns: 'boolean' } } },
);
const script = bundle(
  second.root,
  'open',
  `import { openSqlite } from 'tenon-codegen/node';
   import { openDatabase } from './generated/database/index.js';
   const [path, fate] = process.argv.slice(2);
   const driver = await openSqlite(path);
   // A small cache makes SQLite write the unfinished transaction to disk.
   await driver.execute({ sql: 'PRAGMA cache_size = 10' }, []);
   const halfway = () => fate !== 'die' || process.kill(process.pid, 'SIGKILL');
   await (await openDatabase(driver, { functions: { halfway } })).close();`,
);
const openInProcess = (...words: string[]) =>
  promisify(execFile)(process.execPath, [script, ...words]);
const totals = (path: string) =>
  rows(path, 'SELECT count(*), sum(runs), (SELECT count(*) FROM tag) FROM note')[0];

async function filledDatabase(journal: string) {
  const path = databaseFile();
  await first.open(path);
  run(
    path,
    `PRAGMA journal_mode = ${journal};
     WITH RECURSIVE n (id) AS (VALUES (1) UNION ALL SELECT id + 1 FROM n LIMIT ${ROWS})
     INSERT INTO note SELECT id, 'note ' || id, 0 FROM n;
     INSERT INTO tag SELECT id FROM note;`,
  );
  return path;
}

test.each([
  ['WAL', '-wal'],
  ['DELETE', '-journal'],
])('a process killed in mid-migration loses no row (journal mode %s)', async (journal, suffix) => {
  const path = await filledDatabase(journal);
  await expect(openInProcess(path, 'die')).rejects.toMatchObject({ signal: 'SIGKILL' });
  expect(statSync(path + suffix).size).toBeGreaterThan(0);
  await first.open(path);
  expect(totals(path)).toEqual([ROWS, 0, ROWS]);
  await openInProcess(path);
  expect(totals(path)).toEqual([ROWS, ROWS, ROWS]);
});

test('processes that open at once migrate once', async () => {
  const [used, fresh] = [await filledDatabase('DELETE'), databaseFile()];
  await Promise.all([used, used, used, fresh, fresh, fresh].map((path) => openInProcess(path)));
  expect(totals(used)).toEqual([ROWS, ROWS, ROWS]);
  expect(totals(fresh)).toEqual([0, null, 0]);
});
