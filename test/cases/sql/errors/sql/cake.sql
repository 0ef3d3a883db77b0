CREATE TABLE cake (id INTEGER PRIMARY KEY, name TEXT NOT NULL, shop_id INTEGER);
CREATE TABLE shop (id INTEGER PRIMARY KEY, town TEXT);

DELETE FROM cake WHERE id = ?;

-- name: table
SELECT 'crème' AS cakes FROM cakes;

-- name: column
SELECT c.id FROM cake c WHERE c.id = :id AND c.nmae = :name;

-- name: alias
SELECT cak.id FROM cake;

-- name: inserted
INSERT INTO cake (id, nam) VALUES (?, ?);

-- name: assigned
UPDATE shop SET towns = ?;

-- name: ambiguous
SELECT cake.id FROM cake JOIN shop ON id = shop_id;

-- name: function
SELECT lenght(name) FROM cake;

-- name: keyword
SELECT * FORM cake;

-- name: laterKeyword
SELECT * FROM cake WHER id = 1;

-- name: comma
SELECT id, name, FROM cake;

-- name: reserved
SELECT id AS order FROM cake;

-- name: unfinished
SELECT * FROM cake WHERE (id = 1;

-- name: counts
INSERT INTO cake (id, name) VALUES (?);

-- name: listAndValue
SELECT id FROM cake WHERE id IN :ids OR shop_id = :ids;

-- name: slice
SELECT id FROM cake WHERE id IN (1, sqlc.slice(ids));

-- name: overrides
-- @param nme: string
-- @column id: numbr
SELECT id FROM cake WHERE name = ?;

-- name: Overrides
SELECT 1;

-- name: by-town
SELECT 1;

-- name: nothing

unclosed {
  DELETE FROM cake;

-- name: quote
SELECT 'it's' FROM cake;
