import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { expect, test } from 'vitest';
import { newDatabase, newPool, serverUrl } from '../postgres/servers.js';
import { buildFolder, scratchFolder, writeFiles } from '../support/project.js';
import { tenon } from '../support/tenon.js';

const project = (sql: object, files = {}) =>
  scratchFolder({ 'codegen.ts': `export default ${JSON.stringify({ sql })};`, ...files });
const OWN = 'CREATE TABLE note (id INTEGER NOT NULL PRIMARY KEY);';

test("drafts a SQLite file's objects, less the project's own, and leaves the file as it was", async () => {
  const root = project(
    { external: 'db/vendor.sql', pull: 'file:live.db' },
    { 'sql/note.sql': `${OWN}\n\nnames:\nSELECT "full name" FROM people JOIN note USING (id);` },
  );
  const driver = await openSqlite(join(root, 'live.db'), { wal: false });
  for (const sql of [
    OWN,
    'CREATE TABLE _tenon_values (key TEXT)',
    'CREATE TABLE person (id INTEGER PRIMARY KEY AUTOINCREMENT, "full name" TEXT NOT NULL)',
    'CREATE UNIQUE INDEX by_name ON person ("full name")',
    'CREATE VIEW people AS SELECT * FROM person',
    'CREATE VIRTUAL TABLE search USING fts5(body)',
  ])
    await driver.execute({ sql }, []);
  await driver.close();
  const before = readFileSync(join(root, 'live.db'));
  expect(tenon(root, 'pull')).toMatchObject({ status: 0, stdout: 'sql: wrote db/vendor.sql.\n' });
  expect(readFileSync(join(root, 'live.db')).equals(before)).toBe(true);
  const draft = readFileSync(join(root, 'db/vendor.sql'), 'utf8');
  expect(draft.match(/(?<=(TABLE|INDEX|VIEW) )\w+/g)).toEqual([
    'person',
    'search',
    'by_name',
    'people',
  ]);
  expect((await buildFolder(root)).report).toBe('');
  expect(tenon(root, 'pull', 'sql').stdout).toContain('is up to date');

  writeFiles(root, { 'db/vendor.sql': OWN });
  expect(tenon(root, 'pull').stderr).toContain('pull/no-file');
  expect(readFileSync(join(root, 'db/vendor.sql'), 'utf8')).toBe(OWN);
});

test.each([
  [{ external: 'a.sql' }, 'sqlite:absent.db', 'no such SQLite file'],
  [{}, 'sqlite:absent.db', 'pull/no-file'],
  [{ external: 'a.sql' }, 'postgres://me:hush-hush@127.0.0.1/db', 'sql.dialect'],
])('%j with %s fails, writes nothing and shows no password', (sql, url, expected) => {
  const root = project(sql);
  const { status, stderr } = tenon(root, 'pull', url);
  expect([status, readdirSync(root)]).toEqual([1, ['codegen.ts']]);
  expect(stderr).toContain(expected);
  expect(stderr).not.toContain('hush');
});

test.runIf(serverUrl)(
  "a PostgreSQL draft gives the same types as the database's own DDL",
  async () => {
    const ddl = `
    CREATE SCHEMA "Shop";
    CREATE TYPE "Shop".mood AS ENUM ('sad', 'it''s fine');
    CREATE DOMAIN code AS varchar(9);
    CREATE FUNCTION fresh() RETURNS text LANGUAGE sql AS 'SELECT ''a''';
    CREATE TABLE "Shop"."user" (
      id bigserial PRIMARY KEY, "Full Name" text NOT NULL DEFAULT fresh(), code code, at timestamptz NOT NULL DEFAULT now(),
      mood "Shop".mood NOT NULL DEFAULT 'sad', moods "Shop".mood[], price numeric(5, 2) DEFAULT 1.5, data jsonb DEFAULT '{}',
      letter char(2), clock time, span interval, twice int GENERATED ALWAYS AS (length("Full Name") * 2) STORED
    );
    CREATE UNIQUE INDEX ON "Shop"."user" (code);
    CREATE TABLE "order" (
      id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, "by" varchar(9) REFERENCES "Shop"."user" (code) ON DELETE CASCADE
    );`;
    const url = await newDatabase();
    await newPool(url).query(`${ddl}${OWN}`);
    const root = project(
      { dialect: 'postgres', external: 'db/vendor.sql' },
      { 'sql/note.sql': OWN },
    );
    expect(tenon(root, 'pull', url)).toMatchObject({ status: 0, stderr: '' });
    const draft = readFileSync(join(root, 'db/vendor.sql'), 'utf8');
    expect(draft).toContain('REFERENCES "Shop"."user"(code) ON DELETE CASCADE');
    const typesOf = async () => {
      const { files, report } = await buildFolder(root);
      expect(report).toBe('');
      return [files['generated/database/tables.ts'], files['generated/database/kysely.ts']];
    };
    const drafted = await typesOf();
    writeFiles(root, { 'db/vendor.sql': ddl });
    expect(drafted).toEqual(await typesOf());

    const { stderr } = tenon(root, 'pull', url.replace(/\/\w+(?=\?|$)/, '/hush_hush'));
    expect(stderr).toContain('pull/');
    expect(stderr).not.toContain('hush');
  },
);
