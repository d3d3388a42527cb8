MATCH (revision:Revision {state: 'DISCARDED'})
WHERE revision.discardedAt <= timestamp() - $grace
RETURN revision.key AS key
