// Gives no row if the revision was given up for lost in the meantime.
MATCH (revision:Revision {key: $key})
SET revision += $facts, revision.number = toInteger($facts.number)
WITH revision
WHERE revision.state = 'WRITING'
SET revision.state = 'PUBLISHED'
REMOVE revision.job
MERGE (project:Project {id: $project})
ON CREATE SET project.version = 0
MERGE (model:Model {id: revision.modelId})
MERGE (project)-[:HAS_MODEL]->(model)
CREATE (model)-[:HAS_REVISION]->(revision)
WITH model, revision
CALL (model, revision) {
  OPTIONAL MATCH (model)-[pointer:CURRENT]->(current)
  WITH pointer, current
  WHERE current IS NULL OR current.number <= revision.number
  DELETE pointer
  CREATE (model)-[:CURRENT]->(revision)
}
RETURN properties(revision) AS revision
