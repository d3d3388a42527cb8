MATCH (node:Property)
USING INDEX node:Property(definition, lookup)
WHERE node.definition >= $first AND node.definition < $end AND node.lookup IS NOT NULL
WITH node LIMIT 5000
DETACH DELETE node
RETURN count(*) AS count
