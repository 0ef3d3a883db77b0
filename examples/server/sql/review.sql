-- name: selectForDesserts
SELECT * FROM signed_review WHERE dessert_id = ANY(:dessert_ids) ORDER BY position;

-- name: selectRatings
SELECT dessert_id, avg(rating)::float8 AS mean, count(*)::int AS count
FROM review
WHERE dessert_id = ANY(:dessert_ids)
GROUP BY dessert_id;

-- name: selectById
SELECT * FROM review WHERE id = :id;

-- Gives no row when the dessert is gone.
-- name: insert
INSERT INTO review (dessert_id, author_id, rating, text)
SELECT id, :author_id, :rating, :text FROM dessert WHERE id = :dessert_id FOR KEY SHARE
RETURNING *;

-- name: update
UPDATE review SET rating = coalesce(:rating, rating), text = coalesce(:text, text)
WHERE id = :id AND author_id = :author_id
RETURNING *;

-- name: remove
DELETE FROM review WHERE id = :id AND author_id = :author_id;
