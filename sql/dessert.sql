CREATE TABLE dessert (
  id TEXT NOT NULL PRIMARY KEY,
  owner_id TEXT NOT NULL,
  name TEXT NOT NULL,
  description TEXT NOT NULL,
  image_url TEXT,
  created_at TEXT AS Date NOT NULL,
  rating REAL,
  review_count INTEGER NOT NULL DEFAULT 0,
  -- No API field feeds this column, so a refresh leaves it alone.
  favourite BOOLEAN NOT NULL DEFAULT FALSE
);

-- name: selectAll
SELECT * FROM dessert ORDER BY created_at DESC;

-- name: selectById
SELECT * FROM dessert WHERE id = :id;

-- name: selectFavourites
SELECT * FROM dessert WHERE favourite ORDER BY name;

-- name: setFavourite
UPDATE dessert SET favourite = :favourite WHERE id = :id;

-- name: unfavourite
UPDATE dessert SET favourite = FALSE WHERE id IN :ids;

-- name: removeAll
DELETE FROM dessert;
