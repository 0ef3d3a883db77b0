CREATE SCHEMA shop;
CREATE TYPE shop.state AS ENUM ('DRAFT', 'LIVE');

CREATE TABLE shop.product (
  id uuid PRIMARY KEY,
  name text NOT NULL,
  state shop.state NOT NULL,
  tags text[] AS string[] NOT NULL,
  sizes jsonb AS Json<{ label: string }[]> NOT NULL,
  price numeric(8, 2) NOT NULL,
  made_at timestamptz NOT NULL,
  notes jsonb NOT NULL DEFAULT '["none"]'
);

CREATE TABLE shop.offer (
  id bigint PRIMARY KEY,
  product_id uuid NOT NULL REFERENCES shop.product ON DELETE CASCADE,
  percent smallint NOT NULL
);

-- name: selectOffered
SELECT name, sizes, percent FROM shop.product JOIN shop.offer ON product_id = product.id;

-- name: note
UPDATE shop.product SET notes = :notes;
