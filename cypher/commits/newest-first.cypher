MATCH (node:Commit)
USING INDEX node:Commit(project, number)
WHERE node.project = $project AND node.number >= $first AND node.number <= $last
  AND ($kinds IS NULL OR node.kind IN $kinds) AND ($by IS NULL OR node.by = $by)
RETURN node.commit AS commit
ORDER BY node.project DESC, node.number DESC
LIMIT toInteger($limit)
