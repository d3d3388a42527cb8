MERGE (ids:LastingIds {modelId: $modelId})
SET ids.renames = $renames
