CREATE TABLE shop (id INTEGER PRIMARY KEY, town TEXT NOT NULL, size INTEGER AS string);
CREATE TABLE shop (id INTEGER);
CREATE TABLE cake (id INTEGER PRIMARY KEY, name TEXT,);
CREATE TABLE oven (id INTEGER, heat REAL, id TEXT);
CREATE TABLE tin (width REAL CHECK (widht > 0));
CREATE TABLE baker (shop_id INTEGER REFERENCES shops (id));
CREATE TABLE van (town TEXT REFERENCES shop (town));
CREATE INDEX shop_town ON shop (twon);
CREATE VIEW towns AS SELECT towm FROM shop;
CREATE TRIGGER moved AFTER UPDATE ON shop BEGIN
  UPDATE shop SET town = new.ton;
END;
CREATE TABLE first (id INTEGER)
CREATE TABLE second (id INTEGER);
INSERT INTO shop (id) VALUES (1);

-- These only follow from the errors above, and are not reported.
CREATE VIEW cakes AS SELECT * FROM cake;

-- name: allCakes
SELECT * FROM cakes;
