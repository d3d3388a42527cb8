MATCH (project:Project {id: $project})
SET project.settledStamp = $stamp
RETURN project.version AS version,
  COLLECT { MATCH (project)-[:HAS_MODEL]->()-[:CURRENT]->(revision) RETURN properties(revision) } AS revisions
