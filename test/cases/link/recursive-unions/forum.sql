CREATE TABLE member (
  local_id INTEGER PRIMARY KEY,
  handle TEXT NOT NULL UNIQUE,
  name TEXT,
  bio TEXT
);

CREATE TABLE comment (
  id INTEGER PRIMARY KEY,
  thread_id INTEGER NOT NULL,
  reply_to INTEGER REFERENCES comment (id) ON DELETE SET NULL,
  written_by TEXT NOT NULL REFERENCES member (handle),
  text TEXT NOT NULL
);

CREATE TABLE thread (id INTEGER PRIMARY KEY);
