CREATE TABLE cake (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  size TEXT NOT NULL CHECK (size IN ('small', 'large')),
  baked_at TEXT AS Date
);

-- The cakes of one size that have been baked, newest first.
-- name: baked
SELECT name, baked_at FROM cake WHERE size = ? AND baked_at IS NOT NULL ORDER BY baked_at DESC;
