CREATE EXTENSION timescaledb;

CREATE TABLE broken (id intger PRIMARY KEY);
CREATE TABLE child (parent int REFERENCES broken);
CREATE INDEX ON child (parent);

CREATE TABLE item (price numeric AS number, made timestamptz AS Instant);
ALTER TABLE item OWNER TO a_role_of_the_server;
INSERT INTO item (price) VALUES ('cheap');

-- name: echo
SELECT * FROM child;

-- name: mistyped
SELECT prise FROM item WHERE made > :since;

-- name: bucket
SELECT time_bucket(1, 2);
