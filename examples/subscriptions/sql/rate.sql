CREATE TABLE rate (
  currency TEXT AS Currency NOT NULL PRIMARY KEY,
  per_euro REAL NOT NULL CHECK (per_euro > 0),
  -- How many of the currency's smallest unit make one.
  scale INTEGER NOT NULL DEFAULT 100
);

-- A new database starts with round rates, for show. The `rate` command sets real ones.
INSERT INTO rate (currency, per_euro, scale)
VALUES ('EUR', 1, 100), ('USD', 1.1, 100), ('GBP', 0.85, 100), ('JPY', 160, 1);

-- name: save
INSERT INTO rate (currency, per_euro, scale) VALUES (:currency, :per_euro, :scale)
ON CONFLICT (currency) DO UPDATE SET per_euro = excluded.per_euro;

-- name: selectByCurrency
SELECT * FROM rate WHERE currency = :currency;
