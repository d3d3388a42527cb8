MATCH (node:ReadingBatch)
WHERE node.filedAt <= timestamp() - $grace
WITH node LIMIT 200
DELETE node
RETURN count(*) AS count
