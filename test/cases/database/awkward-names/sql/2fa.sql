-- Ends a comment: */ and ${more}
CREATE TABLE "constructor" (
  "__proto__" TEXT AS Shout NOT NULL,
  "it's odd" TEXT AS Whisper,
  loose,
  shape TEXT AS Json<{ kind: 'a' | 'b'; sizes?: (number | null)[] }>,
  twice_over INTEGER GENERATED ALWAYS AS (2)
);

-- name: delete
DELETE FROM "constructor" WHERE "it's odd" IN :__proto__ RETURNING *;

-- name: toString
SELECT NULL AS absent, CASE WHEN loose THEN 'x' ELSE 1.5 END AS mixed, 1 FROM "constructor";
