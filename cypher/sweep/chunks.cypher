MATCH (node:ReadingChunk)
USING INDEX node:ReadingChunk(retiredAt)
WHERE node.retiredAt <= timestamp() - $grace
WITH node LIMIT 1000
DELETE node
RETURN count(*) AS count
