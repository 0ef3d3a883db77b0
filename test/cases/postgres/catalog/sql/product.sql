CREATE TABLE product (
  id integer PRIMARY KEY,
  name text NOT NULL,
  description text,
  price numeric(10, 2) NOT NULL,
  sold bigint NOT NULL,
  listed boolean NOT NULL,
  added_at timestamptz NOT NULL
);

-- name: selectById
SELECT * FROM product WHERE id = $1;

-- name: selectPage
SELECT * FROM product ORDER BY id LIMIT $1;

-- name: fill
INSERT INTO product
SELECT n, 'Product ' || n, CASE WHEN n % 3 > 0 THEN 'A description of product number ' || n END,
  n / 8.0, n * 7, n % 2 = 0, now() - n * interval '1 minute'
FROM generate_series(1, :count) AS n;
