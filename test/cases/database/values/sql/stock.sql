CREATE TABLE shelf (
  item_id INTEGER NOT NULL REFERENCES item (id) ON DELETE CASCADE,
  place TEXT NOT NULL
);

CREATE TABLE removal (place TEXT NOT NULL);

CREATE TRIGGER note_removal AFTER DELETE ON shelf BEGIN
  INSERT INTO removal (place) VALUES (old.place);
END;

CREATE VIEW free_place AS SELECT DISTINCT place FROM removal;

-- name: shelve
INSERT INTO shelf (item_id, place) VALUES (?, ?);

-- name: selectFree
SELECT * FROM free_place;

-- name: selectPlaces
SELECT item.name, sqlc.embed(shelf)
FROM item
LEFT JOIN shelf ON shelf.item_id = item.id
ORDER BY item.id;
