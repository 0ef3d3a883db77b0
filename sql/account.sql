-- Only the signed-in user is ever stored, so this holds one row or none.
CREATE TABLE user (
  id TEXT NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  email TEXT NOT NULL
);

-- name: selectUser
SELECT * FROM user;

-- name: saveUser
INSERT OR REPLACE INTO user VALUES (:id, :name, :email);
