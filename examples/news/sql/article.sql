CREATE TABLE article (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  summary TEXT NOT NULL,
  body TEXT NOT NULL,
  topic TEXT NOT NULL CHECK (topic IN ('launch', 'moon', 'mars', 'planets', 'astronomy')),
  site TEXT NOT NULL,
  published_at TEXT AS Date NOT NULL
);

-- name: selectById
SELECT * FROM article WHERE id = :id;

-- name: selectCount
SELECT count(*) AS articles FROM article;
