CREATE TABLE account (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  name text NOT NULL,
  email text NOT NULL,
  password_hash text NOT NULL
);

CREATE UNIQUE INDEX account_by_email ON account (lower(email));

-- All of an account that may leave the server.
CREATE VIEW profile AS SELECT id, name, email FROM account;

-- Only hashes of tokens are stored, so a copy of the database signs nobody in.
CREATE TABLE session (
  refresh_hash bytea PRIMARY KEY,
  account_id uuid NOT NULL REFERENCES account ON DELETE CASCADE,
  expires_at timestamptz NOT NULL
);

CREATE TABLE access_token (
  token_hash bytea PRIMARY KEY,
  refresh_hash bytea NOT NULL REFERENCES session ON DELETE CASCADE,
  expires_at timestamptz NOT NULL
);

CREATE INDEX session_by_account ON session (account_id);
CREATE INDEX access_token_by_session ON access_token (refresh_hash);

CREATE TABLE dessert (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  -- Orders the rows that share an instant.
  position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
  owner_id uuid NOT NULL REFERENCES account,
  name text NOT NULL,
  description text NOT NULL,
  image_url text,
  created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE review (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  position bigint GENERATED ALWAYS AS IDENTITY,
  dessert_id uuid NOT NULL REFERENCES dessert ON DELETE CASCADE,
  author_id uuid NOT NULL REFERENCES account,
  rating smallint NOT NULL CHECK (rating BETWEEN 1 AND 5),
  text text NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now()
);

CREATE INDEX review_by_dessert ON review (dessert_id, position);

CREATE VIEW signed_review AS
SELECT review.*, account.name AS author_name
FROM review
JOIN account ON account.id = review.author_id;

-- The answer to a mutation that came with an Idempotency-Key.
CREATE TABLE answer (
  account_id uuid NOT NULL REFERENCES account ON DELETE CASCADE,
  key text NOT NULL,
  request_hash bytea NOT NULL,
  -- NULL only inside the transaction that claims the key.
  result bytea,
  created_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (account_id, key)
);
