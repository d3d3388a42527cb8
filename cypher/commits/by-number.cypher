UNWIND $numbers AS number
MATCH (node:Commit {project: $project, number: number})
USING INDEX node:Commit(project, number)
WHERE ($kinds IS NULL OR node.kind IN $kinds) AND ($by IS NULL OR node.by = $by)
RETURN node.commit AS commit
