CREATE TABLE category (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE
);

CREATE TABLE subscription (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  category_id INTEGER NOT NULL REFERENCES category (id),
  -- In the currency's smallest unit.
  amount INTEGER NOT NULL CHECK (amount >= 0),
  currency TEXT AS Currency NOT NULL REFERENCES rate (currency),
  period TEXT NOT NULL CHECK (period IN ('monthly', 'quarterly', 'yearly')),
  first_month TEXT AS Month NOT NULL,
  last_month TEXT AS Month CHECK (last_month >= first_month)
);

-- name: saveCategory
INSERT INTO category (name) VALUES (:name) ON CONFLICT (name) DO NOTHING;

-- name: insert
INSERT INTO subscription (name, category_id, amount, currency, period, first_month)
VALUES (:name, (SELECT id FROM category WHERE name = :category), :amount, :currency, :period, :first_month);

-- name: cancel
UPDATE subscription SET last_month = :last_month WHERE name = :name;

-- name: remove
DELETE FROM subscription WHERE name = :name;

-- name: selectAll
SELECT subscription.*, category.name AS category
FROM subscription
JOIN category ON category.id = subscription.category_id
ORDER BY category.name, subscription.name;
