import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runMigrateNew } from '../../generators/cli/migrate-new.js';
import { runMigrateVerify } from '../../generators/cli/migrate-verify.js';
import {
  buildFolder,
  readFiles,
  scratchFolder,
  writeFiles,
  type Files,
} from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { databaseFile, release, rows, run } from './app.js';

function project(files: Files) {
  const root = scratchFolder({ 'codegen.ts': 'export default {};', ...files });
  const config = join(root, 'codegen.ts');
  const sql = () =>
    Object.fromEntries(Object.entries(readFiles(root)).filter(([path]) => path.startsWith('sql/')));
  async function command(work: () => Promise<void>) {
    let output = '';
    const before = sql();
    const spies = [
      vi.spyOn(console, 'log').mockImplementation((line) => (output += `${line}\n`)),
      vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((output += text))),
    ];
    await work().finally(() => spies.forEach((spy) => spy.mockRestore()));
    const status = process.exitCode ?? 0;
    process.exitCode = 0;
    const written = Object.fromEntries(Object.entries(sql()).filter(([path]) => !(path in before)));
    return { status, output, written };
  }
  return {
    root,
    draft: (name = 'change', empty = false) =>
      command(() => runMigrateNew({ config, name, empty })),
    verify: () => command(() => runMigrateVerify({ config })),
    open: async (path: string) => (await release(sql())).open(path),
  };
}

const NOTE = 'CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT NOT NULL);';
const STARRED = NOTE.replace(');', ', stars INT NOT NULL DEFAULT 3);');
const ADD_STARS = 'ALTER TABLE note ADD COLUMN stars INT NOT NULL DEFAULT 3;';

test('drafts every kind of change, marks what drops data, and keeps the rest', async () => {
  const before = `
    CREATE TABLE "order" (id INTEGER PRIMARY KEY AUTOINCREMENT, total INT, legacy TEXT);
    CREATE TABLE Line (order_id INT REFERENCES "order" ON DELETE CASCADE, title TEXT, old_name TEXT);
    CREATE TABLE word (text TEXT);
    CREATE TABLE scrap (id INT);
    CREATE INDEX by_total ON "order" (total);
    CREATE INDEX by_name ON Line (old_name);
    CREATE VIEW totals AS SELECT total FROM "order";
    CREATE TRIGGER count_line AFTER INSERT ON Line BEGIN UPDATE "order" SET total = total + 1; END;`;
  const after = `
    CREATE TABLE "order" (id INTEGER PRIMARY KEY AUTOINCREMENT, total INT NOT NULL CHECK (total >= 0), state TEXT NOT NULL);
    CREATE TABLE Line (order_id INT REFERENCES "order" ON DELETE CASCADE, title TEXT, new_name TEXT);
    CREATE TABLE word (text TEXT, added TEXT DEFAULT CURRENT_TIMESTAMP);
    CREATE VIRTUAL TABLE search USING fts5(text, content='word');
    CREATE INDEX by_total ON "order" (total);
    CREATE UNIQUE INDEX by_title ON Line (title);
    CREATE VIEW totals AS SELECT total FROM "order";
    CREATE TRIGGER count_line AFTER INSERT ON Line BEGIN UPDATE "order" SET total = total + 1; END;`;
  const app = project({ 'sql/shop.sql': before, 'sql/migrations/0001_init.sql': before });
  const path = databaseFile();
  await app.open(path);
  run(
    path,
    `INSERT INTO "order" VALUES (1, 0, 'x'), (9, 0, 'y'); DELETE FROM "order" WHERE id = 9;
    INSERT INTO Line VALUES (1, 'tart', 'x'); INSERT INTO word (rowid, text) VALUES (5, 'lemon');`,
  );

  writeFiles(app.root, { 'sql/shop.sql': after });
  expect((await app.verify()).status).toBe(1);
  const { status, output, written } = await app.draft('Rework orders');
  expect(status).toBe(0);
  expect(output.match(/warning\[migration\/drops-data\]/g)).toHaveLength(3);
  await expect(written['sql/migrations/0002_rework_orders.sql']).toMatchFileSnapshot(
    'rework-orders.snap',
  );
  expect(await app.verify()).toMatchObject({ status: 0 });
  expect((await app.draft()).written).toEqual({});

  await app.open(path);
  expect(rows(path, 'SELECT id, total, state, title FROM "order", Line')).toEqual([
    [1, 1, '', 'tart'],
  ]);
  expect(rows(path, 'SELECT * FROM sqlite_sequence')).toEqual([['order', 9]]);
  expect(rows(path, "SELECT rowid FROM search('lemon')")).toEqual([[5]]);
});

test('a drafted rebuild converts dates that move between text and numbers', async () => {
  const table = (first, second) => `CREATE TABLE event (a ${first}, b ${second});`;
  const app = project({
    'sql/event.sql': table('TEXT AS Date', 'INTEGER AS Date'),
    'sql/migrations/1.sql': table('TEXT', 'INTEGER'),
  });
  const path = databaseFile();
  await app.open(path);
  const dates = [
    '2024-06-01T10:00:00.123Z',
    '1969-12-31T23:59:59.999Z',
    '2100-02-28T23:59:59.001Z',
  ];
  const pairs = dates.map((date) => [date, Date.parse(date)]);
  const values = pairs.map(([text, time]) => `('${text}', ${time})`).join();
  const odd = "('2024-06-01 10:00:00', NULL), ('soon', 'soon'), ('1234', NULL)";
  run(path, `INSERT INTO event VALUES ${values}, ${odd}`);

  writeFiles(app.root, { 'sql/event.sql': table('INTEGER AS Date', 'TEXT AS Date') });
  expect((await app.draft()).output).toMatch(/ISO text becomes milliseconds[^]*become ISO text/);
  await app.open(path);
  expect(rows(path, 'SELECT a, b FROM event')).toEqual([
    ...pairs.map((pair) => pair.toReversed()),
    [Date.parse('2024-06-01T10:00:00Z'), null],
    ['soon', 'soon'],
    [1234, null],
  ]);
});

test('a drafted rebuild never overwrites a column that a database has already', async () => {
  const required = NOTE.replace(');', ', stars INT NOT NULL) STRICT;');
  const app = project({ 'sql/note.sql': required, 'sql/migrations/1.sql': NOTE });
  const path = databaseFile();
  await app.open(path);
  run(path, "INSERT INTO note VALUES (1, 'kept', 5)");
  await app.draft();
  await expect(app.open(path)).rejects.toThrow('duplicate column name: stars');
  expect(rows(path, 'SELECT stars FROM note')).toEqual([[5]]);
});

test.each([
  ['007_init.sql', NOTE, /^008_add_stars\.sql$/, `${ADD_STARS}\n`],
  ['01_init.up.sql', NOTE, /^02_add_stars\.up\.sql$/, `${ADD_STARS}\n`],
  ['1_init.sql', `-- +goose Up\n${NOTE}`, /^2_add_stars\.sql$/, `-- +goose Up\n${ADD_STARS}\n`],
  [
    '20200101000000_init.sql',
    `-- migrate:up\n${NOTE}`,
    /^20(?!2001)\d{12}_add_stars\.sql$/,
    `-- migrate:up\n${ADD_STARS}\n\n-- migrate:down\n`,
  ],
  ['1_init/migration.sql', NOTE, /^2_add_stars\/migration\.sql$/, `${ADD_STARS}\n`],
  ['1.sqm', NOTE, /^2_add_stars\.sqm$/, `${ADD_STARS}\n`],
])('follows the style of %s', async (name, text, expectedName, expectedText) => {
  const app = project({ 'sql/note.sql': STARRED, [`sql/migrations/${name}`]: text });
  const files = Object.entries((await app.draft('add_stars')).written);
  expect(files.map(([path, draft]) => [path.replace('sql/migrations/', ''), draft])).toEqual([
    [expect.stringMatching(expectedName), expectedText],
  ]);
});

describe('with no migration to start from', () => {
  test.each([
    ['note.sql', ['0001_initial.sql', '0002_change.sql']],
    ['Note.sq', ['1.schema', '1_change.sqm']],
  ])('it starts from the schema that was last generated (%s)', async (file, names) => {
    const app = project({ [`sql/${file}`]: NOTE });
    const path = databaseFile();
    await buildFolder(app.root);
    await app.open(path);
    run(path, "INSERT INTO note VALUES (1, 'kept')");
    writeFiles(app.root, { [`sql/${file}`]: STARRED });
    expect(Object.keys((await app.draft()).written)).toEqual(
      names.map((name) => `sql/migrations/${name}`),
    );
    expect((await app.verify()).status).toBe(0);
    await app.open(path);
    expect(rows(path, 'SELECT * FROM note')).toEqual([[1, 'kept', 3]]);
  });

  test('it prefers the output that was committed, as a watch has replaced that on disk', async () => {
    const app = project({ 'sql/Note.sq': NOTE, 'sql/7.sqm': 'DELETE FROM note;' });
    await buildFolder(app.root);
    const git = (...words: string[]) =>
      execFileSync('git', words, { cwd: app.root, stdio: 'pipe' });
    git('init');
    git('add', 'generated');
    git(
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '--no-gpg-sign',
      '-m',
      'Ship',
    );
    writeFiles(app.root, { 'sql/Note.sq': STARRED });
    await buildFolder(app.root);
    expect((await app.draft()).written['sql/8_change.sqm']).toBe(`${ADD_STARS}\n`);
  });

  test('the first draft is the whole schema, and a blank one can be asked for', async () => {
    const app = project({ 'sql/note.sql': NOTE });
    expect((await app.draft('init')).written).toEqual({
      'sql/migrations/0001_init.sql': `${NOTE}\n`,
    });
    expect((await app.draft('fill', true)).written).toEqual({
      'sql/migrations/0002_fill.sql': '\n',
    });
  });
});

describe('verify', () => {
  test('names each difference at its place', async () => {
    const { status, output } = await project({
      'sql/note.sql':
        'CREATE TABLE note (\n  id INTEGER PRIMARY KEY,\n  body TEXT,\n  stars INT\n);',
      'sql/migrations/1.sql': `${NOTE}\nCREATE INDEX extra ON note (body);`,
    }).verify();
    expect(status).toBe(1);
    expect(output).toMatch(
      /column `note.body` as `text not null`, and the schema declares `text`.*\n.*note.sql:3:3/,
    );
    expect(output).toMatch(/do not create column `note.stars`.*\n.*note.sql:4:3/);
    expect(output).toMatch(/leave index `extra`.*\n.*1.sql:2:1/);
  });

  test('needs a snapshot for migrations that start from an older schema', async () => {
    const app = project({ 'sql/Note.sq': STARRED, 'sql/3.sqm': ADD_STARS });
    expect(await app.verify()).toMatchObject({
      status: 1,
      output: expect.stringContaining('`3.db`'),
    });
    const snapshot = join(app.root, 'sql/3.db');
    copyFileSync(databaseFile(`PRAGMA journal_mode = WAL; ${NOTE}`), snapshot);
    const bytes = readFileSync(snapshot);
    expect(await app.verify()).toMatchObject({
      status: 0,
      output: expect.stringContaining('from 3.db'),
    });
    expect(readFileSync(snapshot).equals(bytes)).toBe(true);
    rmSync(snapshot);
    writeFiles(app.root, { 'sql/3.db': 'not a database'.repeat(99) });
    expect((await app.verify()).output).toContain('migration/bad-snapshot');
  });
});

test('the command line', () => {
  const { root } = project({ 'sql/note.sql': NOTE });
  const statuses = [['new', '007'], ['verify'], [], ['new'], ['new', '../']].map(
    (words) => tenon(root, 'migrate', ...words).status,
  );
  expect(statuses).toEqual([0, 0, 2, 2, 2]);
  expect(Object.keys(readFiles(join(root, 'sql/migrations')))).toEqual(['0001_007.sql']);
});
