MATCH (project:Project {id: $project})-[:HAS_MODEL]->(model)
WHERE $modelId IS NULL OR model.id = $modelId
FOREACH (old IN [(model)-[:HAS_REVISION]->(revision) | revision] | DETACH DELETE old)
DETACH DELETE model
WITH DISTINCT project
WHERE NOT EXISTS { (project)-[:HAS_MODEL]->() }
DELETE project
