CALL () {
  MATCH (node:Commit) USING INDEX node:Commit(project, number) WHERE node.project = $project AND node.number IS NOT NULL RETURN node LIMIT 2000
  UNION ALL
  MATCH (node:CommitEntity) USING INDEX node:CommitEntity(project, key) WHERE node.project = $project AND node.key IS NOT NULL RETURN node LIMIT 5000
  UNION ALL
  MATCH (node:ModelEvent {project: $project}) RETURN node LIMIT 5000
  UNION ALL
  MATCH (node:Tie) WHERE node.project = $project AND node.point IS NOT NULL RETURN node LIMIT 5000
  UNION ALL
  MATCH (node:ImportJob) WHERE node.modelId STARTS WITH $project + '/' RETURN node LIMIT 5000
}
DELETE node
RETURN count(*) AS count
