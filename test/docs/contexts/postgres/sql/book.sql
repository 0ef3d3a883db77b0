CREATE TYPE status AS ENUM ('draft', 'live');

CREATE TABLE book (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  title text NOT NULL,
  status status NOT NULL DEFAULT 'draft',
  price numeric(8, 2)
);

-- name: insertMany
INSERT INTO book (title, price) SELECT * FROM unnest($1::text[], $2::numeric[]) RETURNING id;

-- name: selectByIds
SELECT * FROM book WHERE id = ANY(:ids) AND (:status IS NULL OR status = :status);
