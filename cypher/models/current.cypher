MATCH (:Model {id: $modelId})-[:CURRENT]->(revision)
RETURN properties(revision) AS revision
