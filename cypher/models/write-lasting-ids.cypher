MERGE (ids:LastingIds {modelId: $modelId})
SET ids.ledger = $ledger, ids.renames = null
