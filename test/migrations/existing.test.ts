import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { expect, test } from 'vitest';
import { generateProject, scratchFolder } from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { databaseFile, release, rows, run } from './app.js';

const NOTE = 'CREATE TABLE note (id INTEGER PRIMARY KEY);';

test('`migrate: false` leaves every byte of the file, and names a statement that could not run', async () => {
  const app = await release(
    { 'sql/query.sql': `${NOTE}\n-- name: byId\nSELECT id, '?' AS mark FROM note WHERE id = ?` },
    { migrate: false },
  );
  const path = databaseFile('CREATE TABLE note (key INTEGER)');
  expect(await app.refuse(path, 'schema-changed')).toContain('queries.byId: no such column: id');
  run(path, 'ALTER TABLE note ADD id');
  const before = readFileSync(path);
  await app.open(path);
  expect(readFileSync(path).equals(before)).toBe(true);
  await expect(app.open(path, { migrate: true })).rejects.toThrow('sql.migrate: false');
});

test("sqlite3's `.schema` opens, with the tables that SQLite and Tenon keep", async () => {
  const schema = `CREATE TABLE note (id INTEGER PRIMARY KEY AUTOINCREMENT); CREATE INDEX by_id ON note (id);
    CREATE VIRTUAL TABLE search USING fts5(body); CREATE VIRTUAL TABLE old USING fts4(body); CREATE VIRTUAL TABLE box USING rtree(id, a, b);`;
  const path = databaseFile();
  await (await release({ 'sql/schema.sql': schema })).open(path);
  run(path, 'ANALYZE');
  const dump = rows(path, "SELECT sql || ';' FROM sqlite_master WHERE sql NOT NULL").join('\n');
  const dumped = await release({ 'sql/schema.sql': dump });
  await dumped.open(path);
  await dumped.open(databaseFile());
  expect(readFileSync(join(dumped.root, 'generated/database/kysely.ts'), 'utf8')).not.toMatch(
    /_tenon|_data|_seg|_node/,
  );
});

test('external tables are queried and referred to, and never created', async () => {
  const app = await release(
    {
      'sql/vendor.sql': 'CREATE TABLE account (id INTEGER PRIMARY KEY);',
      'sql/note.sql':
        'CREATE TABLE note (owner REFERENCES account);\n-- name: owners\nSELECT id FROM account;',
    },
    { external: 'sql/vendor.sql' },
  );
  const path = databaseFile('CREATE TABLE account (id INTEGER PRIMARY KEY, theirs TEXT)');
  await app.open(path);
  expect(rows(path, 'SELECT * FROM note')).toEqual([]);
});

test('`columns` and `types` say how the columns of another tool are stored', async () => {
  const files = {
    'prisma/1_init/migration.sql': `CREATE TABLE "Post" ("createdAt" DATETIME NOT NULL, "seenAt" DATETIME, "tags" TEXT NOT NULL, "n" TIMESTAMP DEFAULT (unixepoch()));`,
    'sql/query.sql':
      '-- name: add\nINSERT INTO Post (createdAt, seenAt, tags) VALUES (?, ?, ?) RETURNING *, typeof(createdAt) || typeof(seenAt) AS stored',
  };
  const sql = {
    migrations: 'prisma/**/*.sql',
    types: { DATETIME: 'Date' },
    columns: { 'post.seenAt': 'TEXT AS Date', 'Post.tags': 'AS Json<string[]>' },
  };
  const db = await (await release(files, sql)).openDatabase(await openSqlite(':memory:'));
  const post = { createdAt: new Date(1), seenAt: new Date(2), tags: ['a'] };
  expect(await db.queries.add(post)).toEqual([
    { ...post, n: expect.any(Number), stored: 'integertext' },
  ]);
  await db.close();
  const { report } = await generateProject(files, {
    sql: { ...sql, columns: { 'Post.tag': 'TEXT' } },
  });
  expect(report).toContain('Did you mean `Post.tags`');
});

test('a migration that is merged in behind those that golang-migrate and Tenon ran still runs', async () => {
  const files = {
    'sql/migrations/10_a.up.sql': NOTE,
    'sql/migrations/30_c.up.sql': 'INSERT INTO note VALUES (30);',
  };
  const path = databaseFile(
    `${NOTE} CREATE TABLE schema_migrations (version uint64, dirty bool); INSERT INTO schema_migrations VALUES (10, 0)`,
  );
  await (await release(files)).open(path);
  await (
    await release({ ...files, 'sql/migrations/20_b.up.sql': 'INSERT INTO note VALUES (20);' })
  ).open(path);
  expect(rows(path, 'SELECT id FROM note').flat()).toEqual([20, 30]);
});

test('a dotted version that release 0.1.0 recorded by its first part does not run again', async () => {
  const app = await release({ 'sql/migrations/V1.2__note.sql': NOTE });
  const path = databaseFile();
  await app.open(path);
  run(path, "UPDATE _tenon_migrations SET version = '1'");
  await app.open(path);
  expect(rows(path, 'SELECT version FROM _tenon_migrations')).toEqual([['1']]);
});

test("Flyway's repeatable migrations run last, and again only when they change", async () => {
  const app = (id) =>
    release({
      'sql/migrations/V1__note.sql': NOTE,
      'sql/migrations/R__add.sql': `INSERT INTO note VALUES (${id});`,
    });
  const path = databaseFile();
  for (const id of [1, 1, 2, 2]) await (await app(id)).open(path);
  expect(rows(path, 'SELECT id FROM note').flat()).toEqual([1, 2]);
});

test('a migration may edit sqlite_master', async () => {
  const edit =
    "PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, ' NOT NULL', '') WHERE name = 't'; PRAGMA writable_schema = OFF; INSERT INTO t VALUES (NULL);";
  const path = databaseFile();
  await (
    await release({
      'sql/migrations/1.sql': 'CREATE TABLE t (a TEXT NOT NULL);',
      'sql/migrations/2.sql': edit,
    })
  ).open(path);
  expect(rows(path, 'SELECT a FROM t')).toEqual([[null]]);
});

test.each([
  ['1_a.sql', "-- +goose Up\n-- +goose ENVSUB ON\nCREATE TABLE t (a DEFAULT '$TOKEN');", true],
  ['1_a.sql', "-- +goose Up\nCREATE TABLE t (a DEFAULT '${TOKEN}');", false],
  ['V1__a.sql', "CREATE TABLE t (a DEFAULT '${token}');", true],
])('%s with %j: refused is %s', async (name, text, isRefused) => {
  const { diagnostics } = await generateProject({ [`sql/migrations/${name}`]: text }, {});
  expect(diagnostics.map(({ code }) => code)).toEqual(isRefused ? ['migration/substitution'] : []);
});

test.each([
  [
    'Prisma',
    {
      'prisma/schema.prisma': 'datasource db { provider = "sqlite" }',
      'prisma/migrations/1_a/migration.sql': `/*\n  Warnings:\n\n  - None.\n*/\n${NOTE}`,
    },
    "migrations: 'prisma/migrations/",
  ],
  [
    'Drizzle',
    { 'db/meta/_journal.json': '{"dialect":"sqlite","entries":[]}', 'db/0000_a.sql': NOTE },
    "migrations: 'db/",
  ],
  ['Rails', { 'db/structure.sql': NOTE }, 'db/structure.sql'],
  [
    'Django',
    { 'manage.py': 'import django', 'site/settings.py': "'django.db.backends.postgresql'" },
    "dialect: 'postgres'",
  ],
  [
    'Supabase',
    {
      'supabase/migrations/1_a.sql': 'create table t (id uuid references auth.users);',
      'supabase/seed.sql': 'create table x ();',
    },
    "platform: 'supabase'",
  ],
])('`init` leaves the schema to %s', async (_, files, expected) => {
  const root = scratchFolder({ 'package.json': '{}', ...files });
  await tenon(root, 'init');
  const config = readFileSync(join(root, 'codegen.ts'), 'utf8');
  expect(config).toContain('migrate: false');
  expect(config).toContain(expected);
});
