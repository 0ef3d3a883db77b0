CREATE TABLE post (
  id INTEGER NOT NULL PRIMARY KEY,
  title TEXT NOT NULL,
  subtitle TEXT NOT NULL,
  mood TEXT NOT NULL CHECK (mood IN ('glad', 'sad')),
  is_draft INTEGER NOT NULL,
  likes INTEGER AS bigint NOT NULL,
  rating REAL NOT NULL,
  views INTEGER AS bigint NOT NULL,
  price INTEGER AS Money,
  cost INTEGER AS Money NOT NULL,
  posted_at TEXT NOT NULL,
  posted_ms INTEGER NOT NULL,
  day TEXT AS Date NOT NULL,
  tags TEXT AS Json<(string | null)[]> NOT NULL,
  extra TEXT AS Json,
  raw JSON,
  place TEXT AS Json<{ city: string; zip?: string }> NOT NULL,
  zip TEXT NOT NULL,
  origin TEXT NOT NULL,
  options TEXT AS Json NOT NULL,
  label TEXT NOT NULL,
  likes_id TEXT NOT NULL
);

CREATE TABLE comment (
  id TEXT NOT NULL PRIMARY KEY,
  post_id INTEGER NOT NULL REFERENCES post (id),
  text TEXT NOT NULL
);

CREATE TABLE pet (id INTEGER NOT NULL PRIMARY KEY, name TEXT NOT NULL, age INTEGER);

CREATE INDEX comment_post ON comment (post_id);
