-- +goose Up
CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT NOT NULL);

-- +goose Down
DROP TABLE note;
