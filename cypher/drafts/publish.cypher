MATCH (draft:Draft)
WHERE draft.prefix IN $prefixes
SET draft.lock = true
WITH draft
WHERE draft.discardedAt IS NULL
DELETE draft
RETURN count(*) AS count
