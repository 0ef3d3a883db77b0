-- Gives no row when the address has an account.
-- name: insert
INSERT INTO account (name, email, password_hash) VALUES (:name, :email, :password_hash)
ON CONFLICT (lower(email)) DO NOTHING
RETURNING id, name, email;

-- name: selectByEmail
SELECT * FROM account WHERE lower(email) = lower(:email);

-- name: selectByToken
SELECT profile.*
FROM access_token
JOIN session USING (refresh_hash)
JOIN profile ON profile.id = session.account_id
WHERE token_hash = :token_hash AND access_token.expires_at > now();
