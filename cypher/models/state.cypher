RETURN head(COLLECT { MATCH (:Model {id: $modelId})-[:CURRENT]->(revision) RETURN properties(revision) }) AS current,
  head(COLLECT { MATCH (ids:LastingIds {modelId: $modelId}) RETURN ids.renames }) AS renames
