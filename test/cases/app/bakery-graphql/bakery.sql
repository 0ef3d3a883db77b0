CREATE TABLE dessert (
  id TEXT NOT NULL PRIMARY KEY,
  name TEXT NOT NULL CHECK (name <> 'unstorable'),
  price INTEGER NOT NULL,
  baked_at TEXT AS Date NOT NULL,
  note TEXT,
  favourite BOOLEAN NOT NULL DEFAULT FALSE
);

CREATE TABLE review (
  id INTEGER NOT NULL PRIMARY KEY,
  dessert_id TEXT NOT NULL REFERENCES dessert (id),
  text TEXT NOT NULL,
  seen BOOLEAN NOT NULL DEFAULT FALSE
);

CREATE TABLE tag (
  dessert_id TEXT NOT NULL REFERENCES dessert (id) ON DELETE CASCADE,
  label TEXT NOT NULL,
  PRIMARY KEY (dessert_id, label)
);

-- The user's own tables: one that follows a dessert, one that holds on to it, one that only names it.
CREATE TABLE memo (
  dessert_id TEXT NOT NULL PRIMARY KEY REFERENCES dessert (id) ON DELETE CASCADE,
  text TEXT NOT NULL
);
CREATE TABLE purchase (dessert_id TEXT NOT NULL REFERENCES dessert (id));
CREATE TABLE bookmark (dessert_id TEXT NOT NULL);

-- name: desserts
SELECT * FROM dessert ORDER BY name;

-- name: reviews
SELECT * FROM review ORDER BY text;

-- name: reviewsOf
SELECT * FROM review WHERE dessert_id = :id ORDER BY text;

-- name: star
UPDATE dessert SET favourite = TRUE WHERE id = :id;

-- name: rename
UPDATE dessert SET name = :name WHERE id = :id;

-- name: remove
DELETE FROM dessert WHERE id = :id;
