PRAGMA journal_mode = WAL;
CREATE TABLE cake (id INTEGER PRIMARY KEY, name TEXT NOT NULL, baked INTEGER AS Instant);
CREATE TEMP TABLE scratch (id INTEGER);
SELECT * FROM cake;

-- name: named :manny
SELECT id FROM cake WHERE name = "flan";

-- name: echo
SELECT :anything AS anything;

-- name: version
PRAGMA user_version;

-- name: begin
BEGIN;
