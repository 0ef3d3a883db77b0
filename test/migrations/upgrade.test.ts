import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { databaseFile, release, rows, run } from './app.js';

const NOTE = 'CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT NOT NULL);';
const STARRED = 'CREATE TABLE note (id INTEGER PRIMARY KEY, stars INT, body TEXT NOT NULL);';
const TAG = 'CREATE TABLE tag (note_id INTEGER NOT NULL REFERENCES note ON DELETE CASCADE);';
const VIEW = 'CREATE VIEW bodies AS SELECT body FROM note;';
const ADD_STARS = 'ALTER TABLE note ADD COLUMN stars INT;';

const first = await release({ 'sql/note.sql': NOTE + TAG + VIEW });
const withMigration = (text: string, schema = STARRED + TAG + VIEW) =>
  release({ 'sql/note.sql': schema, 'sql/migrations/1_stars.sql': text });
const second = await withMigration(ADD_STARS);

async function usedDatabase(app = first) {
  const path = databaseFile();
  await app.open(path);
  run(path, "INSERT INTO note (id, body) VALUES (1, 'kept'); INSERT INTO tag VALUES (1)");
  return path;
}

test('upgrades once, and then only reads', async () => {
  const path = await usedDatabase();
  await second.open(path);
  expect(rows(path, 'SELECT body, stars FROM note')).toEqual([['kept', null]]);
  const upgraded = readFileSync(path);
  await second.open(path);
  expect(readFileSync(path).equals(upgraded)).toBe(true);
});

test('seeds only a new database', async () => {
  const seeded = await release({
    'sql/note.sql': `${NOTE}${TAG}${VIEW} INSERT INTO note VALUES (9, 'seed');`,
  });
  const [fresh, used] = [databaseFile(), await usedDatabase()];
  for (const path of [fresh, fresh, used]) await seeded.open(path);
  expect([fresh, used].map((path) => rows(path, 'SELECT id FROM note'))).toEqual([[[9]], [[1]]]);
});

test('a first migration that restates the schema does not run on databases that have it', async () => {
  const path = await usedDatabase();
  const app = await release({
    'sql/migrations/1_initial.sql': NOTE + TAG + VIEW,
    'sql/migrations/2_stars.sql': ADD_STARS,
    'sql/queries.sql': '',
  });
  await app.open(path);
  expect(rows(path, 'SELECT body, stars FROM note')).toEqual([['kept', null]]);
});

test('runs a migration that was merged in late, and forgets those that were deleted', async () => {
  const files = (...numbers: number[]) => ({
    'sql/note.sql': NOTE + TAG + VIEW,
    ...Object.fromEntries(
      numbers.map((n) => [`sql/migrations/${n}.sql`, `UPDATE note SET body = body || ' ${n}';`]),
    ),
  });
  const path = await usedDatabase();
  await (await release(files(1, 2, 10))).open(path);
  await (await release(files(2, 3, 10))).open(path);
  expect(rows(path, 'SELECT body FROM note')).toEqual([['kept 1 2 10 3']]);
});

describe('a rebuild keeps child rows, their keys and views', () => {
  const copy = (from: string, to: string) => `INSERT INTO ${to} (id, body) SELECT * FROM ${from};`;
  test.each([
    `PRAGMA foreign_keys = ON; BEGIN; ${STARRED.replace('note', 'next')} ${copy('note', 'next')}
     DROP TABLE note; ALTER TABLE next RENAME TO note; COMMIT; VACUUM;`,
    `ALTER TABLE "note" RENAME TO old; ${STARRED} ${copy('old', 'note')} DROP TABLE IF EXISTS old;`,
  ])('way %#', async (text) => {
    const path = await usedDatabase();
    await (await withMigration(text)).open(path);
    expect(rows(path, 'SELECT * FROM tag, bodies')).toEqual([[1, 'kept']]);
    expect(rows(path, `SELECT "table" FROM pragma_foreign_key_list('tag')`)).toEqual([['note']]);
  });
});

describe('leaves the file untouched, and refuses', () => {
  test('a database from a newer app', async () => {
    expect(await first.refuse(await usedDatabase(second), 'newer-database')).toContain(
      '1_stars.sql',
    );
  });

  test('tables from a newer Tenon', async () => {
    const path = await usedDatabase();
    run(path, 'UPDATE _tenon_versions SET version = 99');
    expect(await first.refuse(path, 'newer-database')).toContain('newer Tenon');
  });

  test('an edited migration, unless the file says that it replaces the old text', async () => {
    const path = await usedDatabase();
    await second.open(path);
    await (
      await withMigration(`-- Why.\n${ADD_STARS.toLowerCase().replaceAll(' ', '\n')}`)
    ).open(path);
    const edited = `${ADD_STARS} UPDATE note SET stars = 1;`;
    const message = await (await withMigration(edited)).refuse(path, 'edited-migration');
    const [line] = /-- tenon:replaces \w+/.exec(message) ?? [];
    await (await withMigration(`${line}\n${edited}`)).open(path);
    expect(rows(path, 'SELECT stars FROM note')).toEqual([[null]]);
  });

  test.each([
    ['column note.stars', STARRED + TAG + VIEW],
    ['column note.body', NOTE.replace('NOT NULL', '') + TAG + VIEW],
    ['constraints of tag', NOTE + TAG.replace('CASCADE', 'RESTRICT') + VIEW],
    ['table tag', NOTE + VIEW],
    ['view bodies', NOTE + TAG + VIEW.replace('body', 'id')],
    ['index by_body', `${NOTE}${TAG}${VIEW} CREATE INDEX by_body ON note (body);`],
  ])('a change to %s with no migration', async (part, schema) => {
    const app = await release({ 'sql/note.sql': schema });
    expect(await app.refuse(await usedDatabase(), 'schema-changed')).toContain(`: ${part}.`);
  });

  test('a migration that makes only some of the changes', async () => {
    const app = await withMigration(
      ADD_STARS,
      `${STARRED}${TAG}${VIEW} CREATE INDEX late ON tag (note_id);`,
    );
    expect(await app.refuse(await usedDatabase(), 'schema-changed')).toContain('index late');
  });

  test('a migration that fails after its own COMMIT', async () => {
    const app = await withMigration(
      `BEGIN; ${ADD_STARS} DELETE FROM tag; COMMIT; UPDATE note SET body = NULL;`,
    );
    expect(await app.refuse(await usedDatabase(), 'migration-failed')).toContain(
      '1_stars.sql failed at `UPDATE note SET body = NULL`: NOT NULL constraint failed',
    );
  });

  test('a migration that orphans rows', async () => {
    const app = await withMigration(`${ADD_STARS} DELETE FROM note;`);
    expect(await app.refuse(await usedDatabase(), 'migration-failed')).toContain(
      'rows of "tag" with no parent in "note"',
    );
  });
});

test('a change of layout, order or TypeScript type needs no migration', async () => {
  const app = await release({
    'sql/a.sql': `create table if not exists "TAG" (note_id INTEGER NOT NULL,
      FOREIGN KEY (note_id) REFERENCES note (id) ON DELETE CASCADE); ${VIEW}`,
    'sql/b.sql': 'CREATE TABLE note (body TEXT AS Date NOT NULL, id INTEGER NOT NULL PRIMARY KEY);',
  });
  await expect(app.open(await usedDatabase())).resolves.toBeUndefined();
});

test('a migration may end a little off the declared schema', async () => {
  const path = await usedDatabase();
  await (await withMigration('ALTER TABLE note ADD COLUMN stars INT DEFAULT 3;')).open(path);
  expect(rows(path, 'SELECT stars FROM note')).toEqual([[3]]);
});

test('with foreignKeys off, keys are neither checked nor enforced', async () => {
  const files = {
    'sql/note.sql': `${NOTE}${TAG}${VIEW}\nadd:\nINSERT INTO tag VALUES (7);`,
    'sql/migrations/1.sql': 'DELETE FROM note;',
  };
  const path = await usedDatabase();
  const { openSqlite } = await import('tenon-codegen/node');
  const db = await (
    await release(files, { foreignKeys: false })
  ).openDatabase(await openSqlite(path));
  await db.noteQueries.add();
  await db.close();
  expect(rows(path, 'SELECT * FROM tag')).toEqual([[1], [7]]);
});
