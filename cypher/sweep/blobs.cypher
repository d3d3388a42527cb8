MATCH (node:Blob)
USING INDEX node:Blob(revision, name)
WHERE node.revision = $key AND node.name IS NOT NULL
WITH node LIMIT 16
DELETE node
RETURN count(*) AS count
