-- Each statement's `-- is:` line states its parameters and its row.

CREATE EXTENSION citext;
CREATE EXTENSION "uuid-ossp";
CREATE VIEW author_stats AS
SELECT a.id, a.name, count(b.id) AS books, max(b.price) AS dearest, a.born
FROM author a LEFT JOIN book b ON b.author_id = a.id GROUP BY a.id;
CREATE VIEW shelf AS SELECT a.name, b.id, b.title, b.status FROM author a LEFT JOIN book b ON b.author_id = a.id;
CREATE TYPE status AS ENUM ('draft', 'live');
CREATE TYPE pair AS (a int, b int);
CREATE DOMAIN email AS citext NOT NULL;
CREATE DOMAIN size AS text CHECK (VALUE IN ('S', 'L'));
CREATE DOMAIN cents AS int;
CREATE TABLE author (
  id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text NOT NULL,
  email email,
  born date,
  seen timestamptz DEFAULT now()
);
CREATE TABLE book (
  id bigserial PRIMARY KEY,
  author_id int NOT NULL REFERENCES author ON DELETE CASCADE,
  title varchar(80) NOT NULL,
  status status NOT NULL DEFAULT 'draft',
  price numeric(8, 2),
  tags text[] NOT NULL CHECK (array_position(tags, NULL) IS NULL),
  notes text[] AS (string | null)[],
  meta jsonb NOT NULL
);
CREATE SCHEMA shop;
CREATE TABLE shop.book (
  id uuid PRIMARY KEY DEFAULT uuid_generate_v4(),
  sold bigint AS number NOT NULL,
  cost cents NOT NULL,
  size size NOT NULL,
  kind varchar NOT NULL CHECK (kind IN ('new', 'used')),
  stars smallint CHECK (stars IN (-1, 1)),
  cover bytea,
  grid int[][] NOT NULL,
  span int4range NOT NULL,
  pairs pair[] NOT NULL,
  day date AS Date NOT NULL
);
CREATE FUNCTION books_of(who int) RETURNS SETOF book LANGUAGE sql STABLE
  AS $$ SELECT * FROM book WHERE author_id = who $$;
CREATE FUNCTION book_count() RETURNS bigint LANGUAGE sql STABLE RETURN (SELECT count(*) FROM book);
CREATE FUNCTION report(since date) RETURNS TABLE (day date, total int) LANGUAGE plpgsql STABLE
  AS $$ BEGIN RETURN QUERY SELECT since, 1; END $$;
CREATE PROCEDURE rename(who int, INOUT new_name text) LANGUAGE plpgsql
  AS $$ BEGIN UPDATE author SET name = new_name WHERE id = who; END $$;

-- name: columns
-- is: () => id: bigint, author_id: number, title: string, status: 'draft' | 'live', price: string | null, tags: string[], notes: (string | null)[] | null, meta: Json
SELECT * FROM book;

-- name: otherSchema
-- is: () => id: string, sold: number, cost: money, size: 'S' | 'L', kind: 'new' | 'used', stars: -1 | 1 | null, cover: Uint8Array | null, grid: ((number | null)[])[], span: string, pairs: (string | null)[], day: Date
SELECT * FROM shop.book;

-- name: domainThatIsNotNull
-- is: (email: string) => email: string, born: string | null, seen: Date | null
SELECT email, born, seen FROM author WHERE email = $1;

-- name: givenTypesSurvive
-- is: (cost: money, sold: number) => max: money | null, sum: bigint | null, coalesce: string, kind: 'new' | 'used' | null
SELECT max(cost), sum(cost), coalesce(max(cost), 0.5), min(kind) AS kind FROM shop.book WHERE cost > $1 AND sold < $2;

-- name: mixedSpellings
-- is: (id: bigint, a: string, b: number, c: string, price: string, limit: number) => id: bigint
SELECT id FROM book WHERE title = :a AND author_id = @b AND id = $1 AND title <> sqlc.arg(c) AND price > ? AND meta ? 'k' LIMIT ?;

-- name: optionalFilter
-- is: (status: 'draft' | 'live' | null, title: string | null, least: string | null) => id: bigint
SELECT id FROM book
WHERE (:status IS NULL OR status = :status) AND (:title::text IS NULL OR title = :title) AND price > coalesce(sqlc.narg(least), 0.0);

-- name: lists
-- is: (id: bigint[], states: ('draft' | 'live')[], names: string[], tags: string[]) => id: bigint
SELECT id FROM book WHERE id = ANY($1) AND status NOT IN :states AND title IN (sqlc.slice(names)) AND tags && :tags;

-- name: anyNarrows
-- is: (price: string[]) => price: string, found: boolean | null, tagged: boolean
SELECT price, 'a' = ANY(notes) AS found, 'a' = ANY(tags) AS tagged FROM book WHERE price = ANY($1);

-- name: allDoesNot
-- is: (price: string[]) => price: string | null
SELECT price FROM book WHERE price <> ALL($1);

-- name: bulkInsert
-- is: (name: string[], email: string[], born: (string | null)[]) => id: number
INSERT INTO author (name, email, born) SELECT * FROM unnest($1::text[], $2::text[], $3::date[]) RETURNING id;

-- name: bulkInsertAsSqlcDoes
-- is: (names: string[], days: (string | null)[]) => void
INSERT INTO author (name, born, email) SELECT unnest(@names::text[]), unnest(@days::date[]), 'a';

-- name: bulkUpdate
-- is: (id: bigint[], price: (string | null)[]) => void
UPDATE book SET price = given.price FROM unnest($1::int8[], $2::numeric[]) AS given (id, price) WHERE book.id = given.id;

-- name: lateral
-- is: () => name: string, title: string | null, count: bigint, tag: string, n: bigint
SELECT a.name, latest.title, counted.count, t.tag, t.n FROM author a
LEFT JOIN LATERAL (SELECT title FROM book WHERE author_id = a.id LIMIT 1) latest ON true
LEFT JOIN LATERAL (SELECT count(*) FROM book WHERE author_id = a.id) counted ON true
JOIN book b ON true, unnest(b.tags) WITH ORDINALITY AS t (tag, n);

-- name: distinctOn
-- is: () => author_id: number, price: string
SELECT DISTINCT ON (author_id) author_id, price FROM book WHERE price > 0 ORDER BY author_id, price DESC;

-- name: modifyingCte
-- is: (name: string, email: string) => id: number, seen: Date, born: string | null, title: string | null
WITH added AS (INSERT INTO author (name, email) VALUES ($1, $2) RETURNING *),
  gone AS (DELETE FROM book WHERE status = 'draft' RETURNING title)
SELECT id, seen, born, title FROM added LEFT JOIN gone ON true;

-- name: upsert
-- is: (id: bigint, price: string | null) => inserted: boolean
INSERT INTO book (id, author_id, title, price, tags, meta) VALUES ($1, 1, '', $2, '{}', '1')
ON CONFLICT (id) DO UPDATE SET price = excluded.price RETURNING xmax = 0 AS inserted;

-- name: merge
-- is: (id: number, born: string | null) => merge_action: string, name: string, title: string | null
MERGE INTO author a USING book b ON a.id = b.author_id AND a.id = $1
WHEN MATCHED THEN UPDATE SET born = $2 WHEN NOT MATCHED BY SOURCE THEN DELETE
RETURNING merge_action(), a.name, b.title;

-- name: views
-- is: () => books: bigint, dearest: string | null, title: string, status: 'draft' | 'live'
SELECT books, dearest, title, status FROM author_stats JOIN shelf USING (name) WHERE shelf.id IS NOT NULL;

-- name: arrays
-- is: () => loose: (string | null)[], tight: string[], removed: string[], listed: string[], first: string | null
SELECT array_agg(b.title) AS loose, coalesce(array_agg(b.title) FILTER (WHERE b.id IS NOT NULL), '{}') AS tight,
  array_remove(array_agg(b.title), NULL) AS removed, ARRAY(SELECT name FROM author) AS listed, (array_agg(a.name))[1] AS first
FROM author a LEFT JOIN book b ON b.author_id = a.id GROUP BY a.id;

-- name: strictIsNotEnough
-- is: () => lower: number | null, text: string, array_length: number | null, substring: string | null, part: string, a: number | null
SELECT lower(span), lower(kind) AS text, array_length(grid, 1), substring(kind FROM 'x'), substring(kind FROM 2) AS part, p.a
FROM shop.book, unnest(pairs) AS p (a, b);

-- name: json
-- is: () => known: string, maybe: string | null, number: number | null, built: Json, column5: string
SELECT meta ->> 'a' AS known, meta ->> 'b' AS maybe, meta::int AS number, jsonb_build_object('p', price) AS built, title || '!'
FROM book WHERE meta ->> 'a' = 'x';

-- name: rollup
-- is: () => price: string | null, count: bigint
SELECT coalesce(price, 0) AS price, count(*) FROM book GROUP BY ROLLUP (coalesce(price, 0));

-- name: setsArePadded
-- is: () => a: number | null, b: number | null, c: number | null
SELECT generate_series(1, 2) AS a, generate_series(1, 3) AS b, (SELECT generate_series(1, 0)) AS c;

-- name: aliasIsNotSeenByWhere
-- is: () => born: string | null
SELECT x.born FROM author, LATERAL (SELECT price AS born FROM book WHERE born IS NOT NULL) x;

-- name: ownFunctions
-- is: (who: number, since: string) => title: string, price: string | null, book_count: bigint, total: number | null
SELECT b.title, b.price, book_count(), r.total FROM books_of($1) b, report($2) r;

-- name: procedure
-- is: (who: number, new_name: string) => new_name: string | null
CALL rename($1, $2);

-- name: forEffect
-- is: (key: bigint) => void
SELECT pg_advisory_xact_lock(:key);

-- name: recursive
-- is: () => n: number, previous: number | null
WITH RECURSIVE steps (n, previous) AS (SELECT 1, NULL::int UNION ALL SELECT n + 1, n FROM steps WHERE n < 5) SELECT * FROM steps;

-- name: overrides
-- is: (ids: number[]) => count: number, notes: string[] | null
-- @param ids: number[]
-- @column count: number
-- @column notes: string[] | null
SELECT count(*), notes FROM book WHERE id = ANY(:ids) GROUP BY notes;

-- name: beyondThePass
-- is: (value: string) => relname: string | null
SELECT relname FROM pg_class WHERE relname = $1;

-- name: slices
-- is: (id: bigint) => tags: string[], é: boolean
SELECT tags[1:author_id], 'é:x ? $2' || JSON_OBJECT('a':id) IS NULL AS é FROM book WHERE id = :id;

CREATE TABLE visit (day date NOT NULL) PARTITION BY RANGE (day);
CREATE TABLE visit_rest PARTITION OF visit DEFAULT;

-- name: partition
-- is: () => day: string
SELECT * FROM visit_rest;

-- name: jsonNullIsNull
-- is: () => a: number | null, b: boolean | null, c: string | null, d: number | null, grid: ((number | null)[])[]
SELECT meta::int AS a, meta::boolean AS b, CAST(meta AS numeric) AS c, 'null'::jsonb::float8 AS d, array_cat(grid, grid) AS grid
FROM book, shop.book AS other;

-- name: rollupInside
-- is: () => nested: (string | null)[], label: string, month: number | null, sum: string
SELECT ARRAY[coalesce(book.price, 0)] AS nested, coalesce(title, 'all') AS label, coalesce(author_id, 0)::int AS month, coalesce(sum(id), 0) AS sum
FROM book GROUP BY CUBE (coalesce(price, 0), title, 3);

CREATE SCHEMA other;
CREATE TABLE pseudonym (name text NOT NULL);
CREATE TABLE other.pseudonym (name text);
CREATE FUNCTION other.names() RETURNS TABLE (name text) LANGUAGE sql STABLE SET search_path = other
  AS $$ SELECT name FROM pseudonym $$;
CREATE FUNCTION one(since date DEFAULT NULL) RETURNS int LANGUAGE sql STRICT AS $$ SELECT 1 $$;

-- name: ownSearchPath
-- is: () => name: string | null
SELECT name FROM other.names();

-- name: nullFromVariadicOrDefault
-- is: () => joined: string | null, defaulted: number | null, given: number
SELECT concat_ws(',', VARIADIC notes) AS joined, one() AS defaulted, one('2024-01-01') AS given FROM book;

-- name: sliceOfGrid
-- is: () => top: ((number | null)[])[]
SELECT grid[1:1] AS top FROM shop.book;

-- name: domainOverOuterJoin
-- is: () => emails: (string | null)[]
SELECT array_agg(a.email) AS emails FROM book b LEFT JOIN author a ON a.id = b.id GROUP BY b.id;

-- name: patterns
-- is: (patterns: string[]) => id: string
SELECT id FROM shop.book WHERE kind LIKE ANY(:patterns);

-- name: returningFromRecords
-- is: (rows: Json) => id: number, name: string
INSERT INTO author (name, email) SELECT name, email FROM jsonb_populate_recordset(NULL::author, :rows) RETURNING id, name;

-- name: returningFromUnfollowedSource
-- is: () => name: string, born: string | null
INSERT INTO author (name, email) SELECT a, a FROM ROWS FROM (unnest(ARRAY['x']), unnest(ARRAY[1])) AS t (a, b) RETURNING name, born;
