MATCH (draft:Draft)
WHERE draft.discardedAt <= timestamp() - $grace
RETURN draft.prefix AS prefix
