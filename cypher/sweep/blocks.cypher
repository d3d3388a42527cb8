MATCH (node:Block)
USING INDEX node:Block(name)
WHERE node.name STARTS WITH $prefix AND ($kept IS NULL OR NOT node.name STARTS WITH $kept)
WITH node LIMIT 32
DELETE node
RETURN count(*) AS count
