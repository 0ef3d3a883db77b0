-- An account that an OpenID provider vouches for has no password.
ALTER TABLE account ALTER COLUMN password_hash DROP NOT NULL;

-- An email address may pass to someone else. A provider's `sub` never does.
CREATE TABLE identity (
  issuer text NOT NULL,
  subject text NOT NULL,
  account_id uuid NOT NULL REFERENCES account ON DELETE CASCADE,
  PRIMARY KEY (issuer, subject)
);

CREATE TABLE nonce (
  nonce_hash bytea PRIMARY KEY,
  expires_at timestamptz NOT NULL
);

CREATE INDEX identity_by_account ON identity (account_id);
CREATE INDEX nonce_by_expiry ON nonce (expires_at);
