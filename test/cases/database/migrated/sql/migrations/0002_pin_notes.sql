-- tenon:replaces 0123456789abcdef
-- migrate:up
BEGIN;
CREATE TABLE new_note (
  id INTEGER PRIMARY KEY,
  body TEXT NOT NULL,
  pinned BOOLEAN NOT NULL
);
INSERT INTO new_note SELECT id, body, FALSE FROM note;
DROP TABLE note;
ALTER TABLE new_note RENAME TO note;
COMMIT;

-- migrate:down
ALTER TABLE note DROP COLUMN pinned;
