-- Something that the shop sells.
CREATE TABLE item (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  weight REAL,
  sold BOOLEAN NOT NULL DEFAULT FALSE,
  size TEXT NOT NULL DEFAULT 'small' CHECK (size IN ('small', 'large')),
  photo BLOB,
  barcode INTEGER AS bigint,
  added TEXT AS Date NOT NULL DEFAULT CURRENT_TIMESTAMP,
  expires INTEGER AS Date,
  labels TEXT AS Json<string[]>,
  price INTEGER AS Money
);

-- name: insert
INSERT INTO item (name, weight, sold, size, photo, barcode, added, expires, labels, price)
VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?);

-- name: add
INSERT INTO item (name) VALUES (:name) RETURNING id, added;

-- Every item, oldest first.
-- name: selectAll
SELECT * FROM item ORDER BY id;

-- name: selectById
SELECT name FROM item WHERE id = ?;

-- name: selectByIds
SELECT name FROM item WHERE id IN :ids ORDER BY id;

-- name: selectMatching
SELECT name FROM item WHERE photo IN :photos AND barcode IN :barcodes AND added IN :dates;

-- name: selectSlugs
SELECT slugify(name) AS slug, is_weekend(expires) AS weekend FROM item;

-- name: selectOddText
SELECT 'two
  `lines` ${and} \n' AS "__proto__", max(:n / 2, 0.5) AS half;

-- name: remove
DELETE FROM item WHERE id = ?;

replaceAll {
  DELETE FROM item;
  INSERT INTO item (name) VALUES (:first);
  INSERT INTO item (name) VALUES (:second);
}
