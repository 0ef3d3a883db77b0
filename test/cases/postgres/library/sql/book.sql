-- This file comes first, and needs what the next one defines.
CREATE VIEW lent AS SELECT book.title, loan.due FROM book JOIN desk.loan ON loan.book_id = book.id;

CREATE TABLE book (
  id bigint AS number GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  title text NOT NULL UNIQUE,
  genres genre[] NOT NULL DEFAULT '{}',
  copies_sold bigint,
  price numeric(30, 10),
  cover bytea,
  facts jsonb AS Json<{ pages: number }[]>,
  extra json NOT NULL DEFAULT 'null',
  labels jsonb AS Labels,
  serial bigint AS Serial,
  added_at timestamptz NOT NULL DEFAULT now(),
  printed_on date AS Date,
  terminals inet[]
);

COMMENT ON COLUMN book.price IS 'Without tax.';

-- name: insert
INSERT INTO book (title, genres, copies_sold, price, cover, facts, extra, labels, serial, added_at, printed_on, terminals)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
RETURNING *;

-- name: insertMany
INSERT INTO book (title, price) SELECT * FROM unnest($1::text[], $2::numeric[]) RETURNING id;

-- name: selectByIds
SELECT title FROM book WHERE id = ANY(:ids) AND (:genre IS NULL OR :genre = ANY(genres)) ORDER BY id;

-- name: selectWithLoan :many
SELECT book.title, sqlc.embed(loan) FROM book LEFT JOIN desk.loan ON loan.book_id = book.id
WHERE book.id = $1;

-- name: selectLent
SELECT * FROM lent;
