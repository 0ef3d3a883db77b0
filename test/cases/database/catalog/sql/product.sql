CREATE TABLE product (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  description TEXT,
  price REAL NOT NULL,
  stock INTEGER NOT NULL,
  listed BOOLEAN NOT NULL
);

-- name: selectById
SELECT * FROM product WHERE id = ?;

-- name: selectPage
SELECT * FROM product ORDER BY id LIMIT ?;

-- name: insert
INSERT INTO product (id, name, description, price, stock, listed) VALUES (?, ?, ?, ?, ?, ?);
