import { expect, test } from 'vitest';
import { runnableStatements } from '../../generators/sql/migrations/runnable-statements.js';
import { differences, structureOf } from '../../runtime/database/migrate/structure.js';

const PARENT = 'CREATE TABLE p (id INTEGER PRIMARY KEY)';
const compare = (left: string, right: string) =>
  differences(
    ...([left, right].map((sql) =>
      structureOf([PARENT, sql.startsWith('(') ? `CREATE TABLE t ${sql}` : sql]),
    ) as [never, never]),
  );

test.each([
  ['(a INT, b TEXT)', 'create table if not exists main."T" ([B] text, -- why\n `a` int null)'],
  ['(a TEXT PRIMARY KEY)', '(a TEXT, CONSTRAINT pk PRIMARY KEY (a ASC))'],
  ['(a INTEGER PRIMARY KEY AUTOINCREMENT)', '(a INTEGER NOT NULL, PRIMARY KEY (a AUTOINCREMENT))'],
  ['(a INT UNIQUE ON CONFLICT IGNORE)', '(a INT, UNIQUE (a) ON CONFLICT IGNORE)'],
  ['(a INT NOT NULL DEFAULT (0))', '(a INT DEFAULT FALSE NOT NULL)'],
  ['(a NOT NULL DEFAULT 1)', '(a DEFAULT 1 NOT NULL)'],
  ['(a INT DEFAULT NULL CHECK (a != 1))', '(a INT, CHECK (a <> 1))'],
  ['(a INT, b INT GENERATED ALWAYS AS (a) VIRTUAL)', '(a INT, b INT AS (a))'],
  [
    '(a INT REFERENCES p ON UPDATE CASCADE ON DELETE SET NULL NOT NULL)',
    '(a INT NOT NULL, FOREIGN KEY (a) REFERENCES p(id) ON DELETE SET NULL ON UPDATE CASCADE)',
  ],
  ['(a INT REFERENCES p ON DELETE NO ACTION)', '(a INT REFERENCES p)'],
  ['(a INT PRIMARY KEY) STRICT, WITHOUT ROWID', '(a INT PRIMARY KEY) WITHOUT ROWID, STRICT'],
  ['(a TEXT DEFAULT "")', "(a TEXT DEFAULT '')"],
  ['CREATE INDEX i ON p (id ASC)', 'CREATE INDEX IF NOT EXISTS "i" ON "p"("id")'],
])('%s equals %s', (left, right) => {
  expect(compare(left, right)).toEqual([]);
});

test.each([
  ["(a TEXT DEFAULT 'a')", "(a TEXT DEFAULT 'A')", 'column t.a'],
  ['(a TEXT)', '(a TEXT COLLATE NOCASE)', 'column t.a'],
  ['("unique" INT)', '("unique" TEXT)', 'column t.unique'],
  ['(a, b AS (a))', '(a, b AS (a) STORED)', 'column t.b'],
  ['(a, b, PRIMARY KEY (a, b))', '(a, b, PRIMARY KEY (b, a))', 'constraints of t'],
  ['(a CHECK (a > 0))', '(a CHECK (a >= 0))', 'constraints of t'],
  ['(a REFERENCES p)', '(a REFERENCES p DEFERRABLE INITIALLY DEFERRED)', 'constraints of t'],
  ['(a INT)', '(a INT) STRICT', 'table t'],
  ['CREATE INDEX i ON p (id)', 'CREATE UNIQUE INDEX i ON p (id)', 'index i'],
  ['CREATE INDEX i ON p (id)', 'CREATE INDEX i ON p (id) WHERE id > 0', 'index i'],
])('%s differs from %s', (left, right, part) => {
  expect(compare(left, right)).toEqual([part]);
});

test('a checksum never changes, as databases have stored it', () => {
  const text = `import a.B;\nBEGIN;\nALTER TABLE "t" ADD x TEXT AS B DEFAULT 'A'; -- why\nUPDATE t SET n = n >= 1.5;`;
  expect(runnableStatements({ path: '1.sqm', text }, 'sqlite').checksum).toMatchInlineSnapshot(
    `"cc21b8df0856c769"`,
  );
});
