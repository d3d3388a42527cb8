MATCH (model:Model)
WHERE NOT EXISTS { MATCH (ids:LastingIds {modelId: model.id}) WHERE ids.ledger IS NOT NULL }
RETURN model.id AS modelId
