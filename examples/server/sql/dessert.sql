-- name: selectPage
SELECT * FROM dessert ORDER BY position DESC LIMIT :limit OFFSET :offset;

-- name: selectBefore
SELECT * FROM dessert
WHERE :position::bigint IS NULL OR position < :position
ORDER BY position DESC
LIMIT :limit;

-- name: count
SELECT count(*)::int AS total FROM dessert;

-- name: selectById
SELECT * FROM dessert WHERE id = :id;

-- name: selectByIds
SELECT * FROM dessert WHERE id = ANY(:ids) ORDER BY position DESC;

-- name: insert
INSERT INTO dessert (owner_id, name, description, image_url)
VALUES (:owner_id, :name, :description, :image_url)
RETURNING *;

-- name: update
UPDATE dessert
SET name = coalesce(:name, name),
  description = coalesce(:description, description),
  image_url = CASE WHEN :keeps_image THEN image_url ELSE :image_url END
WHERE id = :id AND owner_id = :owner_id
RETURNING *;

-- name: remove
DELETE FROM dessert WHERE id = :id AND owner_id = :owner_id;
