-- name: selectAll
SELECT * FROM note;
