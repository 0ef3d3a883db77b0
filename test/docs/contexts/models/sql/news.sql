CREATE TABLE articles (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  summary TEXT NOT NULL,
  site TEXT NOT NULL,
  saved BOOLEAN NOT NULL DEFAULT FALSE
);

CREATE TABLE comment (
  article_id INTEGER NOT NULL REFERENCES articles (id) ON DELETE CASCADE,
  position INTEGER NOT NULL,
  text TEXT NOT NULL,
  PRIMARY KEY (article_id, position)
);

CREATE TABLE draft (text TEXT NOT NULL);

-- name: commentsOf
SELECT * FROM comment WHERE article_id = :article_id ORDER BY position;

-- name: saved
SELECT * FROM articles WHERE saved;

-- name: removeDrafts
DELETE FROM draft;
