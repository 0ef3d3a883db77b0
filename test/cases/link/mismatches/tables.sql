CREATE TABLE cake (
  id TEXT NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  weight INTEGER NOT NULL,
  size TEXT NOT NULL CHECK (size IN ('small', 'large')),
  image_url TEXT NOT NULL,
  layers TEXT NOT NULL,
  oven TEXT NOT NULL
);

CREATE TABLE pie (id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL, filling TEXT NOT NULL);
CREATE TABLE crumb (text TEXT NOT NULL);

-- name: selectPies
SELECT * FROM pie WHERE filling = :filling;
