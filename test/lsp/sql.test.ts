import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readFiles, scratchFolder } from '../support/project.js';
import { CURSOR, Editor } from './editor.js';

const TABLES = `-- Someone who writes.
CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT NOT NULL, "order" INTEGER, bio TEXT);
CREATE TABLE book (
  id INTEGER PRIMARY KEY,
  author_id INTEGER REFERENCES author (id),
  title TEXT NOT NULL
);
CREATE INDEX book_title ON book (title);
CREATE VIEW shelf AS SELECT b.title, a.name AS writer FROM book b LEFT JOIN author a ON a.id = b.author_id;
`;
const AUTHOR = ['id', 'name', 'order', 'bio'];
const BOOK = ['id', 'author_id', 'title'];
const FILE = 'sql/book.sql';
const [FUNCTION, FIELD, TABLE] = [3, 5, 7];

const labelled = (sql: string) => `-- name: first\n${sql}`;

describe.each(['sqlite', 'postgres'])('%s', (dialect) => {
  const files = {
    'codegen.ts': `export default { sql: { dialect: '${dialect}' } };`,
    'sql/tables.sql': TABLES,
    [FILE]: labelled('SELECT 1 AS one;'),
    'src/main.ts': 'await db.bookQueries\n  .first();\nother.first();\ndb.bookQueries.firstly();',
  };
  const [root, elsewhere] = [scratchFolder(files), scratchFolder()];
  let editor: Editor;
  beforeAll(async () => {
    editor = await new Editor(root, { env: { TMPDIR: elsewhere, HOME: elsewhere } }).start();
    editor.show(FILE);
    expect(await editor.problems(FILE)).toEqual([]);
  }, 60_000);
  afterAll(async () => {
    expect(await editor.stop()).toBe(0);
    expect(editor.logs).toEqual([]);
    expect([readFiles(root), readFiles(elsewhere)]).toEqual([files, {}]);
  });

  const offered = async (sql: string, kind: number) =>
    (await editor.completions(FILE, labelled(sql)))
      .filter((item) => item.kind === kind)
      .map(({ label }) => label);

  test.each([
    ['SELECT b.‸ FROM book b', BOOK],
    ['SELECT b.‸\nFROM book AS b JOIN author a ON', BOOK],
    ['SELECT ‸ FROM author', AUTHOR],
    ['SELECT id, or‸ FROM author WHERE', AUTHOR],
    ['SELECT count(‸ FROM book', BOOK],
    ['SELECT * FROM book b LEFT JOIN author a ON a.‸', AUTHOR],
    ['SELECT * FROM book WHERE id = :id AND (title LIKE ‸', BOOK],
    ['SELECT * FROM book WHERE title IS DISTINCT FROM ‸', BOOK],
    ['SELECT count(*) AS total FROM book ORDER BY ‸', [...BOOK, 'total']],
    ['SELECT author.‸', AUTHOR],
    ['SELECT s.‸ FROM shelf s', ['title', 'writer']],
    [
      'WITH r AS (SELECT title AS t, count(*) n, b.id FROM book b) SELECT r.‸ FROM r',
      ['t', 'n', 'id'],
    ],
    ['WITH r (a, b) AS (SELECT 1, 2), s AS (SELECT * FROM r) SELECT ‸ FROM s', ['a', 'b']],
    ['WITH RECURSIVE r AS (SELECT 1 AS n UNION ALL SELECT r.‸ FROM r) SELECT', ['n']],
    ['WITH r AS (SELECT ‸ FROM author', AUTHOR],
    ['SELECT x.‸ FROM (SELECT a.*, 1 AS one FROM author a) x', [...AUTHOR, 'one']],
    ['SELECT (SELECT 1 FROM book x WHERE x.id = a.‸) FROM author a', AUTHOR],
    ['SELECT 1 FROM book x WHERE EXISTS (SELECT 1 FROM author x WHERE x.‸', AUTHOR],
    [
      'SELECT x.‸ FROM (SELECT count(*), id FROM book) x',
      dialect === 'postgres' ? ['count', 'id'] : ['id'],
    ],
    ['SELECT id FROM author UNION SELECT ‸ FROM book', BOOK],
    ['INSERT INTO book (title, ‸', BOOK],
    ['INSERT INTO book (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET title = excluded.‸', BOOK],
    ['INSERT INTO book (id) SELECT ‸ FROM author', AUTHOR],
    ['INSERT INTO book (id) VALUES (:id) RETURNING ‸', BOOK],
    ['UPDATE book SET title = :title, ‸ FROM author', BOOK],
    ['DELETE FROM author WHERE ‸\n\n-- name: next\nSELECT * FROM book;', AUTHOR],
    ['SELECT 1;\nCREATE INDEX i ON author (‸', AUTHOR],
    ['SELECT 1;\nCREATE TABLE fan (author_id INTEGER REFERENCES author (‸', AUTHOR],
    ["SELECT 'b.‸' FROM book b", []],
    ['SELECT 1 FROM book -- ‸', []],
    ['SELECT 1 FROM book WHERE id = :i‸', []],
  ])('completes the columns in %j', async (sql, columns) => {
    expect(await offered(sql, FIELD)).toEqual(columns);
  });

  test('completes tables and functions', async () => {
    const tables = ['author', 'book', 'shelf'];
    for (const sql of [
      'SELECT * FROM ‸',
      'SELECT * FROM book JOIN au‸ ON',
      'INSERT INTO ‸',
      'UPDATE ‸',
    ])
      expect((await offered(sql, TABLE)).sort()).toEqual(tables);
    expect((await offered('WITH recent AS (SELECT 1) SELECT * FROM ‸', TABLE))[0]).toBe('recent');
    expect(await offered('SELECT co‸ FROM book', FUNCTION)).toEqual(
      expect.arrayContaining(['count', 'coalesce', 'lower']),
    );
  });

  test('a completion replaces what is typed, with quotes where they are needed', async () => {
    for (const [sql, typed] of [
      ["SELECT '😀', or‸ FROM author", 'or'],
      ['SELECT "or‸" FROM author', '"or"'],
    ]) {
      const { textEdit } = (await editor.completions(FILE, labelled(sql))).find(
        ({ label }) => label === 'order',
      );
      expect([editor.textAt(FILE, textEdit.range), textEdit.newText]).toEqual([typed, '"order"']);
    }
  });

  test("hover on a label gives the statement's signature and row", async () => {
    const text =
      '-- name: by‸Title\n-- Finds books.\nSELECT b.id, a.name FROM book b LEFT JOIN author a ON a.id = b.author_id WHERE title = :title;';
    expect(await editor.hover(FILE, text)).toBe(
      [
        '```typescript',
        'db.bookQueries.byTitle(given: {\n  title: string;\n}): ReadQuery<ByTitleRow>\n',
        'interface ByTitleRow {\n  id: number;\n  name: string | null;\n}',
        '```\n\nFinds books.',
      ].join('\n'),
    );
    expect(
      await editor.hover(FILE, 'cl‸ear:\nDELETE FROM book;\n\nbroken:\nSELECT nope;'),
    ).toContain('db.bookQueries.clear(): Promise<WriteResult>');
  });

  const JOINED = 'FROM book b\nLEFT JOIN author a\nON a.id = b.author_id';
  test.each([
    [`SELECT 'é😀', a.na‸me\n${JOINED}`, 'name: string | null', ['from the LEFT JOIN on line 4']],
    [`SELECT a.na‸me\n${JOINED} WHERE a.id = :id`, 'name: string', []],
    [`SELECT b.ti‸tle\n${JOINED}`, 'title: string', []],
    [
      `SELECT b‸io\n${JOINED}`,
      'bio: string | null',
      ['from the LEFT JOIN on line 4', '`author.bio` is not declared NOT NULL'],
    ],
    [
      `SELECT upper(a.name) AS lo‸ud\n${JOINED}`,
      'loud: string | null',
      ['from the LEFT JOIN on line 4'],
    ],
    [
      `WITH r AS (SELECT a.name ${JOINED})\nSELECT na‸me FROM r`,
      'name: string | null',
      ['from the LEFT JOIN on line 3'],
    ],
    [
      'SELECT ti‸tle FROM book b\nRIGHT JOIN\n(SELECT a.id FROM author a\nRIGHT JOIN book USING (id)) a ON a.id = b.id',
      'title: string | null',
      ['from the RIGHT JOIN on line 3'],
    ],
    [
      'SELECT wri‸ter FROM shelf',
      'writer: string | null',
      ['from a LEFT JOIN, in the definition of `shelf`'],
    ],
    [
      'SELECT max(title) AS la‸st FROM book',
      'last: string | null',
      ['`max` gives NULL when there are no rows'],
    ],
    [
      'SELECT (SELECT name FROM author) AS so‸mebody',
      'somebody: string | null',
      ['from a subquery that may find no row'],
    ],
    [
      'SELECT CASE WHEN id > 1 THEN title END AS t‸ FROM book',
      't: string | null',
      ['from a CASE without ELSE'],
    ],
    [
      'SELECT bio FROM author WHERE b‸io IS NOT NULL',
      'bio: string | null',
      ['`author.bio` is not declared NOT NULL'],
    ],
    [
      'UPDATE author SET bio = :bio RETURNING b‸io',
      'bio: string | null',
      ['`author.bio` is not declared NOT NULL'],
    ],
    ['SELECT 1;\nCREATE INDEX i ON author (na‸me)', 'name: string', []],
    ['SELECT b‸io FROM author WHERE bio IS NOT NULL', 'bio: string', []],
    [`SELECT a.na‸me,\n${JOINED} WHERE`, 'name: string | null', ['from the LEFT JOIN on line 4']],
  ])('hover on the column in %j', async (sql, type, reasons) => {
    const text = await editor.hover(FILE, labelled(sql));
    expect(text.split('\n')[1]).toBe(type);
    const said = /May be null:\s(.*?)\.?(\n\n|$)/s.exec(text)?.[1].split('\n') ?? [];
    expect(said.map((line) => line.replace(/^- /, ''))).toEqual(reasons);
  });

  test('hover on a table gives its row', async () => {
    const text = await editor.hover(FILE, labelled('SELECT a‸.id FROM author a'));
    expect(text).toMatch(
      /interface AuthorRow \{\n {2}id: number;\n {2}name: string;[^]*Someone who writes\./,
    );
  });

  test.each([
    ['SELECT 1 FROM bo‸ok', 'sql/tables.sql:3 book'],
    ['SELECT b.ti‸tle FROM book b WHERE', 'sql/tables.sql:6 title'],
    ['SELECT i‸d FROM (SELECT * FROM author) a', 'sql/tables.sql:2 id'],
    ['UPDATE book SET tit‸le = 1', 'sql/tables.sql:6 title'],
    ['SELECT 1 FROM author WHERE "or‸der" = 1', 'sql/tables.sql:2 "order"'],
    ['WITH book AS (SELECT 1 AS n)\nSELECT n FROM bo‸ok', 'sql/book.sql:2 book'],
    ['WITH r AS (SELECT id AS n FROM book)\nSELECT n‸ FROM r', 'sql/book.sql:2 n'],
    ['SELECT b‸.id\nFROM book b', 'sql/book.sql:3 b'],
  ])('finds the definition in %j', async (sql, place) => {
    expect(await editor.find('definition', FILE, labelled(sql))).toEqual([place]);
  });

  test('finds the references to a column, and not to its namesakes', async () => {
    const text = labelled(
      'SELECT a.i‸d,\nb.id FROM author a, book b;\n-- name: drop\nDELETE FROM author WHERE id = 1;',
    );
    const uses = [
      'sql/book.sql:2 id',
      'sql/book.sql:5 id',
      'sql/tables.sql:5 id',
      'sql/tables.sql:9 id',
    ];
    expect(await editor.find('references', FILE, text)).toEqual(uses);
    expect(await editor.find('references', FILE, text, true)).toEqual(
      uses.toSpliced(2, 0, 'sql/tables.sql:2 id'),
    );
  });

  test('finds the references to a table from its definition', async () => {
    editor.show(FILE, labelled('SELECT book.id FROM book;'));
    expect(
      await editor.find(
        'references',
        'sql/tables.sql',
        TABLES.replace('TABLE book', `TABLE b${CURSOR}ook`),
      ),
    ).toEqual([
      'sql/book.sql:2 book',
      'sql/book.sql:2 book',
      'sql/tables.sql:8 book',
      'sql/tables.sql:9 book',
    ]);
  });

  test('goes between a statement and its calls', async () => {
    expect(await editor.find('references', FILE, '-- name: fi‸rst\nSELECT 1;')).toEqual([
      'src/main.ts:2 first',
    ]);
    expect(await editor.find('definition', 'src/main.ts', 'db.bookQueries.fir‸st()')).toEqual([
      'sql/book.sql:1 first',
    ]);
  });

  test('outlines tables, columns and statements', async () => {
    const outline = async (path: string, text?: string) =>
      (await editor.request('textDocument/documentSymbol', editor.show(path, text))).map(
        ({ name, children = [] }) => [name, ...children.map((child) => child.name)].join(' '),
      );
    expect(await outline('sql/tables.sql')).toEqual([
      'author id name order bio',
      'book id author_id title',
      'book_title',
      'shelf',
    ]);
    expect(await outline(FILE, 'one:\nSELECT;\n-- name: Two :many\nSELECT 2;')).toEqual([
      'one',
      'Two',
    ]);
  });

  test.each([
    ['SELECT b.titel FROM book b;', ['SELECT b.title FROM book b;']],
    ['SELECT ordr FROM author;', ['SELECT "order" FROM author;']],
    ['SELECT id FROM boook;', ['SELECT id FROM book;']],
    ['SELECT lowr(title) FROM book;', ['SELECT lower(title) FROM book;']],
    [
      'SELECT 1 AS n;\n-- name: two :manny\nSELECT 2 AS n;',
      ['SELECT 1 AS n;\n-- name: two :many\nSELECT 2 AS n;'],
    ],
    ['SELECT id, FROM book;', ['SELECT id FROM book;']],
    [
      'SELECT id FROM book b, author;',
      ['SELECT b.id FROM book b, author;', 'SELECT author.id FROM book b, author;'],
    ],
    [
      'SELECT 1 AS n;\nSELECT 1 FROM book;',
      ['SELECT 1 AS n;\n-- name: selectBook\nSELECT 1 FROM book;'],
    ],
  ])('fixes %j', async (sql, fixed) => {
    expect(await editor.fixed(FILE, labelled(sql))).toEqual(fixed.map(labelled));
  });

  test('a table whose definition has an error can still be completed and found', async () => {
    editor.show('sql/tables.sql', TABLES.replace('title TEXT NOT NULL', 'title TEXT NOT NULL,'));
    expect(await offered('SELECT b.‸ FROM book b', FIELD)).toEqual(BOOK);
    expect(await editor.find('definition', FILE, labelled('SELECT ti‸tle FROM book'))).toEqual([
      'sql/tables.sql:6 title',
    ]);
    editor.close('sql/tables.sql');
  });

  test('answers at every point of a statement as it is typed', async () => {
    const sql = labelled(
      'WITH r(n) AS (SELECT 1 UNION SELECT n FROM r) INSERT INTO book AS k (id) SELECT count(*) FILTER (WHERE a."order" > :x) FROM (author a JOIN r USING (id)) ON CONFLICT (id) DO UPDATE SET (id) = (1) RETURNING k.*',
    );
    for (const { index } of sql.matchAll(/[ (.]|$/g)) {
      const params = editor.show(FILE, `${sql.slice(0, index + 1)}${CURSOR}`);
      await editor.request('textDocument/completion', params);
      await editor.request('textDocument/hover', {
        ...params,
        position: { line: 1, character: Math.max(0, index - 17) },
      });
    }
    expect(editor.logs).toEqual([]);
  });
});
