MATCH (model:Model)-[:HAS_REVISION]->(revision)
WHERE model.id IN $modelIds
RETURN properties(revision) AS revision
ORDER BY revision.number DESC
