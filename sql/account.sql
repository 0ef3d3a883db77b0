CREATE TABLE user (
  id TEXT NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  email TEXT NOT NULL
);

CREATE TABLE sign_in (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  token TEXT NOT NULL
);

-- name: selectToken
SELECT token FROM sign_in;

-- name: saveToken
INSERT INTO sign_in (id, token) VALUES (1, :token)
ON CONFLICT (id) DO UPDATE SET token = excluded.token;

-- name: removeToken
DELETE FROM sign_in;
