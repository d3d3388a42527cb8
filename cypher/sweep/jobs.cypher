MATCH (node:ImportJob)
WHERE node.aliveAt < timestamp() - $age
WITH node LIMIT 1000
DELETE node
RETURN count(*) AS count
