// Requests under way can still read its blocks; the sweep deletes them after a grace period.
UNWIND $prefixes AS prefix
MERGE (draft:Draft {prefix: prefix})
SET draft.project = $project, draft.discardedAt = coalesce(draft.discardedAt, timestamp())
