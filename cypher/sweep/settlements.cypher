MATCH (node:Settlement)
WHERE node.retiredAt <= timestamp() - $grace
WITH node LIMIT 16
// The lock waits out a project that is taking it up again.
SET node.lock = true
REMOVE node.lock
WITH node
WHERE node.retiredAt IS NOT NULL
DELETE node
RETURN count(*) AS count
