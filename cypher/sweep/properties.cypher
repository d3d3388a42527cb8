MATCH (node:Property)
USING INDEX node:Property(key)
WHERE node.key STARTS WITH $prefix
WITH node LIMIT 5000
DETACH DELETE node
RETURN count(*) AS count
