MATCH (ids:LastingIds {modelId: $modelId})
RETURN properties(ids) AS ids
