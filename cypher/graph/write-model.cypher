MERGE (project:Project {id: $project})
MERGE (model:Model {id: $modelId})
MERGE (project)-[:HAS_MODEL]->(model)
FOREACH (old IN [(model)-[:HAS_REVISION]->(revision) | revision] | DETACH DELETE old)
WITH model
UNWIND $revisions AS fields
CREATE (model)-[:HAS_REVISION]->(revision:Revision)
SET revision = fields, revision.key = toInteger(fields.key), revision.number = toInteger(fields.number)
WITH model, revision
WHERE revision.key = $key
CREATE (model)-[:CURRENT]->(revision)
