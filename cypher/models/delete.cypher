MATCH (model:Model {id: $modelId})
WITH model, [(model)-[:HAS_REVISION]->(revision) | revision.key] AS keys
DETACH DELETE model
RETURN keys
