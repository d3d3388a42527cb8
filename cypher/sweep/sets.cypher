MATCH (node:PropertySet)
USING INDEX node:PropertySet(key)
WHERE node.key STARTS WITH $prefix
WITH node LIMIT 1000
DETACH DELETE node
RETURN count(*) AS count
