MATCH (project:Project {id: $project})
RETURN project {
  .*, revisions: COLLECT { MATCH (project)-[:HAS_MODEL]->()-[:CURRENT]->(revision) RETURN properties(revision) }
} AS project
