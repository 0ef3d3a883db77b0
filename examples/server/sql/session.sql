-- name: open
WITH swept AS (DELETE FROM session WHERE account_id = :account_id AND expires_at <= now())
INSERT INTO session (refresh_hash, account_id, expires_at)
VALUES (:refresh_hash, :account_id, now() + interval '30 days');

-- Adds a token to a session that is still open, and gives its user.
-- name: issueToken
WITH
  open AS (
    SELECT refresh_hash, account_id FROM session
    WHERE refresh_hash = :refresh_hash AND expires_at > now()
    FOR KEY SHARE
  ),
  swept AS (DELETE FROM access_token WHERE refresh_hash = :refresh_hash AND expires_at <= now()),
  issued AS (
    INSERT INTO access_token (token_hash, refresh_hash, expires_at)
    SELECT :token_hash, refresh_hash, now() + :lifetime_ms * interval '1 millisecond' FROM open
  )
SELECT profile.* FROM open JOIN profile ON profile.id = open.account_id;

-- name: close
DELETE FROM session WHERE refresh_hash = :refresh_hash;
