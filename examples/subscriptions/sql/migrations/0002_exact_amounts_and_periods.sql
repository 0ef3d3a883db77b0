-- Prices were floats, always monthly, and could not end. Categories were free text.

ALTER TABLE rate ADD COLUMN scale INTEGER NOT NULL DEFAULT 100;
UPDATE rate SET scale = 1 WHERE currency IN ('CLP', 'ISK', 'JPY', 'KRW', 'VND');
UPDATE rate SET scale = 1000 WHERE currency IN ('BHD', 'JOD', 'KWD', 'OMR', 'TND');

CREATE TABLE category (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE
);
INSERT OR IGNORE INTO category (name) SELECT category FROM subscription ORDER BY id;

CREATE TABLE new_subscription (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  category_id INTEGER NOT NULL REFERENCES category (id),
  amount INTEGER NOT NULL CHECK (amount >= 0),
  currency TEXT NOT NULL REFERENCES rate (currency),
  period TEXT NOT NULL CHECK (period IN ('monthly', 'quarterly', 'yearly')),
  first_month TEXT NOT NULL,
  last_month TEXT CHECK (last_month >= first_month)
);
INSERT INTO new_subscription (id, name, category_id, amount, currency, period, first_month)
SELECT old.id, old.name, category.id, round(old.price * rate.scale), old.currency, 'monthly', old.first_month
FROM subscription AS old
JOIN category ON category.name = old.category
JOIN rate ON rate.currency = old.currency;
DROP TABLE subscription;
ALTER TABLE new_subscription RENAME TO subscription;
