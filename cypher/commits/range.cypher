MATCH (node:Commit)
USING INDEX node:Commit(project, number)
WHERE node.project = $project AND node.number >= $first AND node.number <= $last
RETURN node.commit AS commit, node.cells AS cells
ORDER BY node.number
