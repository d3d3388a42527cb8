MATCH (node:Entity)
USING INDEX node:Entity(key)
WHERE node.key >= $first AND node.key < $end
WITH node LIMIT 1000
DETACH DELETE node
RETURN count(*) AS count
