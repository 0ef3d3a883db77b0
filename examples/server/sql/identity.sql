-- name: issueNonce
WITH swept AS (DELETE FROM nonce WHERE expires_at <= now())
INSERT INTO nonce (nonce_hash, expires_at) VALUES (:nonce_hash, now() + interval '10 minutes');

-- Of two requests with one nonce, only one deletes a row.
-- name: useNonce
DELETE FROM nonce WHERE nonce_hash = :nonce_hash AND expires_at > now();

-- name: selectAccount
SELECT account_id FROM identity WHERE issuer = :issuer AND subject = :subject;

-- Does nothing when the identity or the address has an account.
-- name: insertAccount
WITH created AS (
  INSERT INTO account (name, email)
  SELECT :name, :email
  WHERE NOT EXISTS (SELECT 1 FROM identity WHERE issuer = :issuer AND subject = :subject)
  ON CONFLICT (lower(email)) DO NOTHING
  RETURNING id
)
INSERT INTO identity (issuer, subject, account_id) SELECT :issuer, :subject, id FROM created;
