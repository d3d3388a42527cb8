// Of commits in one millisecond, the last counts.
UNWIND $projects AS project
CALL (project) {
  MATCH (node:Commit)
  USING INDEX node:Commit(project, time)
  WHERE node.project = project AND node.time <= $time
  RETURN node.time AS time ORDER BY node.project DESC, node.time DESC LIMIT 1
}
CALL (project, time) {
  MATCH (node:Commit {project: project, time: time})
  USING INDEX node:Commit(project, time)
  RETURN node.commit AS commit ORDER BY node.number DESC LIMIT 1
}
RETURN commit
