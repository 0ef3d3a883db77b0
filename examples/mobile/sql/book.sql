CREATE TABLE book (
  id TEXT NOT NULL PRIMARY KEY,
  title TEXT NOT NULL,
  notes TEXT,
  finished BOOLEAN
);

-- name: selectAll
SELECT *
FROM book
ORDER BY id;
