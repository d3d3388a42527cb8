// From here on the project is invisible and takes no commit. What works on it loses its lease, and so cannot write either.
OPTIONAL MATCH (head:Head {project: $project})
OPTIONAL MATCH (begun:Erasure {project: $project})
WITH head, begun, head IS NOT NULL OR begun IS NOT NULL AS isKnown
WHERE isKnown
MERGE (erasure:Erasure {project: $project})
ON CREATE SET erasure.facts = head.facts
DELETE head
WITH erasure
FOREACH (node IN COLLECT { MATCH (lease:Settling) WHERE lease.project IN [$project, $project + '/graph'] RETURN lease } | DELETE node)
FOREACH (node IN COLLECT { MATCH (webhook:Webhook {project: $project}) RETURN webhook } | DELETE node)
FOREACH (node IN COLLECT { MATCH (ids:LastingIds) WHERE ids.modelId STARTS WITH $project + '/' RETURN ids } | DELETE node)
FOREACH (node IN COLLECT { MATCH (draft:Draft {project: $project}) RETURN draft } | SET node.discardedAt = timestamp())
RETURN erasure.facts AS facts
