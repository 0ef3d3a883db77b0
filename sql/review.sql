CREATE TABLE review (
  id TEXT NOT NULL PRIMARY KEY,
  dessert_id TEXT NOT NULL REFERENCES dessert (id) ON DELETE CASCADE,
  author_id TEXT NOT NULL,
  author_name TEXT NOT NULL,
  rating INTEGER NOT NULL,
  text TEXT NOT NULL,
  created_at TEXT AS Date NOT NULL
);

CREATE INDEX review_by_dessert ON review (dessert_id);

-- name: selectForDessert
SELECT * FROM review WHERE dessert_id = :dessert_id ORDER BY created_at;

-- name: selectById
SELECT * FROM review WHERE id = :id;

-- name: selectRatings
SELECT dessert.id, dessert.name, avg(review.rating) AS average, count(review.id) AS reviews
FROM dessert
LEFT JOIN review ON review.dessert_id = dessert.id
GROUP BY dessert.id
ORDER BY average DESC, dessert.name;
