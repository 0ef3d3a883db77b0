import { describe, expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { openSqlite } from '../../runtime/drivers/node/index.js';
import { load, typesOf } from './load.js';

const SQLDELIGHT = {
  // Its view, index, trigger and seed all need a table of a later file.
  'sql/a.sq': `CREATE VIEW titled AS SELECT id, coalesce(title, "untitled") AS title FROM Note;
CREATE INDEX note_title ON Note (title);
CREATE TRIGGER indexing AFTER INSERT ON Note BEGIN
  INSERT INTO words (docid, body) VALUES (new.id, CASE WHEN new.title IS NULL THEN "none" ELSE new.title END);
END;
INSERT INTO Note (id, made) VALUES (1, 0);

titles:
SELECT title FROM titled ORDER BY id;`,
  'sql/Note.sq': `import kotlin.Boolean;
import kotlinx.datetime.Instant;
import com.example.Colour;

CREATE TABLE Note (
  id INTEGER AS kotlin.Long NOT NULL PRIMARY KEY,
  title TEXT AS @Nullable String,
  pinned INTEGER AS Boolean NOT NULL DEFAULT 0,
  made INTEGER AS Instant NOT NULL,
  colour TEXT AS Colour,
  border TEXT AS Colour,
  counts TEXT AS Map<String, List<Int>>
);
CREATE VIRTUAL TABLE words USING fts4(body TEXT NOT NULL);
CREATE VIRTUAL TABLE phrases USING fts5(id INTEGER NOT NULL UNINDEXED, body TEXT, tokenize="trigram");

/** Saves a whole row. */
insert:
INSERT INTO Note VALUES ?;

select:
SELECT * FROM Note WHERE id IN ? AND title <> "gone" AND made > : since;

search: SELECT docid FROM words WHERE words MATCH ?;

replace {
  DELETE FROM Note WHERE id = :id;
  INSERT INTO Note (id, title, made) VALUES (:id, ?, 0) RETURNING id;
}

delete:
DELETE FROM Note`,
};

describe('SQLDelight files', async () => {
  const project = await generateProject(SQLDELIGHT, { sql: { types: { Instant: 'Date' } } });
  const { openDatabase } = await project.load();
  const note = { pinned: true, made: new Date(5), colour: null, border: null, counts: '{}' };

  test('warn once for each unmapped type, and for each double-quoted string', () => {
    expect(
      project.diagnostics.map(({ code, at }) => `${code} ${at.path}:${at.line}`).sort(),
    ).toEqual([
      'sql/double-quoted-string sql/Note.sq:22',
      'sql/double-quoted-string sql/a.sq:1',
      'sql/double-quoted-string sql/a.sq:4',
      'sql/unmapped-type sql/Note.sq:10',
      'sql/unmapped-type sql/Note.sq:12',
    ]);
  });

  test('run as they are written', async () => {
    const db = await openDatabase(await openSqlite(':memory:'));
    await db.noteQueries.insert({ ...note, id: 2, title: 'lemon tart' });
    expect(await db.noteQueries.select({ id: [1, 2], since: new Date(1) }).all()).toEqual([
      { ...note, id: 2, title: 'lemon tart' },
    ]);
    expect(await db.noteQueries.search({ words: 'lemon' }).all()).toEqual([{ docid: 2 }]);
    expect(await db.noteQueries.replace({ id: 3, title: 'flan' })).toEqual([{ id: 3 }]);
    expect(await db.aQueries.titles().all()).toEqual(
      ['untitled', 'lemon tart', 'flan'].map((title) => ({ title })),
    );
    await db.close();
  });

  test('take a list that is empty or 100,000 long', async () => {
    const db = await openDatabase(await openSqlite(':memory:'));
    await db.noteQueries.insert({ ...note, id: 99_999, title: 'last' });
    const select = (id: number[]) => db.noteQueries.select({ id, since: new Date(0) }).all();
    expect(await select([])).toEqual([]);
    expect(await select(Array.from({ length: 100_000 }, (_, n) => n))).toHaveLength(1);
    await db.close();
  });
});

test('an FTS3 table with a typed column is written and searched', async () => {
  const project = await generateProject({
    'sql/Word.sq': `CREATE VIRTUAL TABLE word USING fts3(body TEXT NOT NULL);
add: INSERT INTO word (body) VALUES (?);
search: SELECT docid, body FROM word WHERE word MATCH :text;`,
  });
  expect(project.report).toBe('');
  const db = await (await project.load()).openDatabase(await openSqlite(':memory:'));
  for (const body of ['flan', 'lemon tart']) await db.wordQueries.add({ body });
  expect(await db.wordQueries.search({ text: 'lemon' }).all()).toEqual([
    { docid: 2, body: 'lemon tart' },
  ]);
  await db.close();
});

test('a double-quoted name stays a name where a column has it', async () => {
  const { database, problems } = await load(`CREATE TABLE t (a TEXT); CREATE TABLE u (b TEXT);
CREATE VIEW v AS SELECT "a" FROM t UNION SELECT "a" FROM u;`);
  expect(database?.setup.at(-1)?.sql).toMatch(/SELECT "a" FROM t UNION SELECT 'a' FROM u$/);
  expect(problems).toEqual(['sql/double-quoted-string 2:49']);
});

describe('sqlc files', () => {
  const schema = `CREATE TABLE authors (id INTEGER PRIMARY KEY, pen_name TEXT NOT NULL);
CREATE TABLE books (author_id INTEGER, title TEXT, cover BLOB);`;

  test('nest rows, with null for a miss', async () => {
    const project = await generateProject(
      {
        'sql/schema.sql': `${schema} INSERT INTO authors VALUES (1, 'A'), (2, 'B');
INSERT INTO books VALUES (1, NULL, x'00ff');`,
        'sql/query.sql': `-- name: ListShelves :many
SELECT sqlc.embed(authors), sqlc.embed(b), 1 AS one FROM authors LEFT JOIN books b ON b.author_id = authors.id;

/* name: ByCover :one */
SELECT author_id FROM books WHERE cover IN (sqlc.slice('covers')) AND title IS sqlc.narg(book_title)`,
      },
      { sql: { camelCase: true } },
    );
    expect(project.report).toBe('');
    const db = await (await project.load()).openDatabase(await openSqlite(':memory:'));
    const cover = new Uint8Array([0, 255]);
    expect(await db.queries.listShelves().all()).toMatchObject([
      { authors: { id: 1, penName: 'A' }, b: { authorId: 1, title: null }, one: 1 },
      { authors: { id: 2, penName: 'B' }, b: null, one: 1 },
    ]);
    expect(await db.queries.byCover({ covers: [cover], bookTitle: null }).one()).toEqual({
      authorId: 1,
    });
    await db.close();
  });

  test('take their schema from migrations, with its AS types', async () => {
    const { query, database, problems } = await load({
      'sql/migrations/1_a.sql': `-- +goose Up\n${schema}\n-- +goose Down\nDROP TABLE books;`,
      'sql/migrations/2_b.sql': `CREATE TABLE next (title TEXT NOT NULL, sold INTEGER AS Date);
DROP TABLE books; ALTER TABLE next RENAME TO books;`,
      'sql/queries.sql': '-- name: All :many\nSELECT * FROM books;',
    });
    expect(problems).toEqual([]);
    expect(typesOf(query('all')).row).toBe('{ title: string; sold: Date | null }');
    expect(database?.setup).toEqual([]);
  });

  test('never run the down part of a migration that sql.files matches', async () => {
    const { database, problems } = await load({
      'sql/schema/1.sql': `-- +goose Up\n${schema}\n-- +goose Down\nDROP TABLE books;`,
      'sql/schema/2.down.sql': 'DROP TABLE authors;',
    });
    expect(database?.tables.map(({ name }) => name)).toEqual(['authors', 'books']);
    expect(problems).toEqual(['sql/misplaced-migration 1:1', 'sql/misplaced-migration 1:1']);
  });
});
