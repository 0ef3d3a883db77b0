-- Waits for a transaction that holds the same key, and then gives what that one stored.
-- name: claim
INSERT INTO answer (account_id, key, request_hash) VALUES (:account_id, :key, :request_hash)
ON CONFLICT (account_id, key) DO UPDATE SET key = excluded.key
RETURNING request_hash = :request_hash AS is_same_request, result;

-- name: save
UPDATE answer SET result = :result WHERE account_id = :account_id AND key = :key;

-- A client may be offline for weeks between two tries.
-- name: removeOld
DELETE FROM answer WHERE created_at < now() - interval '90 days';
