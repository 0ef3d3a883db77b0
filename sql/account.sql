-- Only the signed-in user is ever fetched, so this holds one row or none.
CREATE TABLE user (
  id TEXT NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  email TEXT NOT NULL
);

-- name: selectUser
SELECT * FROM user;
