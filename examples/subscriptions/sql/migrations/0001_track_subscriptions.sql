CREATE TABLE rate (
  currency TEXT NOT NULL PRIMARY KEY,
  per_euro REAL NOT NULL CHECK (per_euro > 0)
);

CREATE TABLE subscription (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  category TEXT NOT NULL,
  price REAL NOT NULL,
  currency TEXT NOT NULL REFERENCES rate (currency),
  first_month TEXT NOT NULL
);
