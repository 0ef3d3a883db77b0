import { describe, expect, test } from 'vitest';
import { databaseFile, release, rows, run } from './app.js';

const NOTE = 'CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT NOT NULL);';
const FILLED = `${NOTE} INSERT INTO note VALUES (1, 'kept');`;
const append = (text: string) => `UPDATE note SET body = body || ' ${text}';`;
const body = (path: string) => rows(path, 'SELECT body FROM note').flat();

describe('SQLDelight', async () => {
  const app = await release({
    'sql/Note.sq': `${NOTE.replace(');', ', mood TEXT);')} CREATE TABLE tag (id INTEGER REFERENCES note);`,
    'sql/3.sqm': append('three'),
    'sql/4_mood.sqm': `import kotlin.String;
      BEGIN TRANSACTION;
      ALTER TABLE note ADD COLUMN mood TEXT AS String;
      UPDATE note SET mood = "it's fine" WHERE "body" <> "";
      CREATE TABLE tag (id INTEGER REFERENCES note);
      COMMIT;`,
  });

  test.each([
    [3, 'kept three'],
    [4, 'kept'],
  ])('upgrades from user_version %i', async (version, text) => {
    const path = databaseFile(`${FILLED} PRAGMA user_version = ${version}`);
    await app.open(path);
    expect(rows(path, 'SELECT body, mood FROM note')).toEqual([[text, "it's fine"]]);
    expect(rows(path, 'PRAGMA user_version')).toEqual([[5]]);
  });

  test('creates a new database at the last version, and survives the loss of that number', async () => {
    const path = databaseFile('CREATE TABLE android_metadata (locale TEXT)');
    await app.open(path);
    run(path, "INSERT INTO note (body) VALUES ('kept'); PRAGMA user_version = 0");
    await app.open(path);
    expect([body(path), rows(path, 'PRAGMA user_version')]).toEqual([['kept'], [[5]]]);
  });

  test('refuses a newer database, and one that lacks a column', async () => {
    await app.refuse(databaseFile(`${FILLED} PRAGMA user_version = 6`), 'newer-database');
    await app.refuse(databaseFile(`${FILLED} PRAGMA user_version = 5`), 'schema-changed');
  });

  test('keeps orphans that were made with foreign keys off', async () => {
    const schema = `${NOTE} CREATE TABLE tag (id INTEGER REFERENCES note);`;
    const path = databaseFile(`${schema} INSERT INTO tag VALUES (7); PRAGMA user_version = 1`);
    await (await release({ 'sql/Note.sq': schema, 'sql/1.sqm': append('one') })).open(path);
    expect(rows(path, 'SELECT * FROM tag')).toEqual([[7]]);
  });

  test('never reads the name of a declared column as a string', async () => {
    const risky = await release({
      'sql/Note.sq': NOTE.replace(');', ', title TEXT);'),
      'sql/1.sqm': 'UPDATE note SET body = "title"; ALTER TABLE note ADD title TEXT;',
    });
    await risky.refuse(databaseFile(`${FILLED} PRAGMA user_version = 1`), 'migration-failed');
  });
});

const RESET = `DROP TABLE IF EXISTS note; ${NOTE}`;
const tools = {
  goose: {
    files: {
      'sql/migrations/001_init.sql': `-- +goose Up\n${RESET}\n-- +goose Down\nDROP TABLE note;`,
      'sql/migrations/002_two.sql': `-- +goose Down\nDELETE FROM note;\n-- +goose Up\n-- +goose StatementBegin\n${append('two')}\n-- +goose StatementEnd`,
    },
    record: `CREATE TABLE goose_db_version (id INTEGER PRIMARY KEY, version_id INTEGER, is_applied INTEGER);
      INSERT INTO goose_db_version (version_id, is_applied) VALUES (0, 1), (1, 1), (2, 1), (2, 0);`,
    latest: [
      'SELECT version_id, is_applied FROM goose_db_version ORDER BY id DESC LIMIT 1',
      [2, 1],
    ],
    newer: 'INSERT INTO goose_db_version (version_id, is_applied) VALUES (3, 1)',
  },
  dbmate: {
    files: {
      'sql/migrations/001_init.sql': `-- migrate:up\n${RESET}\n-- migrate:down\nDROP TABLE note;`,
      'sql/migrations/002_two.sql': `-- migrate:up transaction:false\n${append('two')}\n-- migrate:down\nDELETE FROM note;`,
    },
    record:
      "CREATE TABLE schema_migrations (version TEXT PRIMARY KEY); INSERT INTO schema_migrations VALUES ('001');",
    latest: ['SELECT max(version) FROM schema_migrations', ['002']],
    newer: "INSERT INTO schema_migrations VALUES ('003')",
  },
  'golang-migrate': {
    files: {
      'sql/migrations/001_init.up.sql': RESET,
      'sql/migrations/001_init.down.sql': 'DROP TABLE note;',
      'sql/migrations/002_two.up.sql': append('two'),
      'sql/migrations/002_two.down.sql': 'DELETE FROM note;',
    },
    record:
      'CREATE TABLE schema_migrations (version uint64, dirty bool); INSERT INTO schema_migrations VALUES (1, 0);',
    latest: ['SELECT * FROM schema_migrations', [2, 0]],
    newer: 'UPDATE schema_migrations SET version = 3',
  },
} as const;

describe.each(Object.entries(tools))('%s', async (name, { files, record, latest, newer }) => {
  const app = await release(files);

  test("runs only what the tool has not, and keeps the tool's record current", async () => {
    const path = databaseFile(FILLED + record);
    await app.open(path);
    await app.open(path);
    expect(body(path)).toEqual(['kept two']);
    expect(rows(path, latest[0])).toEqual([latest[1]]);
  });

  test('refuses a database that the tool took further', async () => {
    await app.refuse(databaseFile(FILLED + record + newer), 'newer-database');
  });

  if (name !== 'golang-migrate') return;
  test('refuses a dirty database', async () => {
    const path = databaseFile(`${FILLED}${record} UPDATE schema_migrations SET dirty = 1`);
    expect(await app.refuse(path, 'unknown-version')).toContain('dirty');
  });
});

describe('a database with no record', async () => {
  const app = await release(tools.goose.files);

  test('is refused until the app says how far it is', async () => {
    const path = databaseFile(FILLED);
    expect(await app.refuse(path, 'unknown-version')).toContain('baseline');
    await app.open(path, { baseline: 1 });
    await app.open(path, { baseline: 0 });
    expect(body(path)).toEqual(['kept two']);
  });

  test('is adopted when it plainly has the declared schema', async () => {
    const path = databaseFile(FILLED);
    await (await release({ 'sql/note.sql': NOTE, 'sql/migrations/1.sql': NOTE })).open(path);
    expect(body(path)).toEqual(['kept']);
  });

  test("is new when it holds only others' tables", async () => {
    const path = databaseFile('CREATE TABLE other (id); INSERT INTO other VALUES (1)');
    await app.open(path);
    expect([body(path), rows(path, 'SELECT * FROM other')]).toEqual([[], [[1]]]);
  });
});
