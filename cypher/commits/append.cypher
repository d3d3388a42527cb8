// Gives no row if the project has moved on, is reserved for another writer, or is being erased. The store's lock is taken first.
MATCH (store:Store {id: 'plenum'})
SET store.version = store.version + 1
WITH store
OPTIONAL MATCH (old:Head {project: $project})
WITH store, old
WHERE coalesce(old.id, '') = $after
  AND (old.reservedBy IS NULL OR old.reservedBy = $writer OR old.reservedUntil < timestamp())
  AND NOT EXISTS { MATCH (:Erasure {project: $project}) }
MERGE (head:Head {project: $project})
ON CREATE SET head.graphCommit = 0, head.graphTarget = 0, head.announced = 0
SET head.id = $row.id, head.commit = $row.commit, head.facts = coalesce($facts, head.facts)
CREATE (commit:Commit)
SET commit = $row
FOREACH (key IN $keys | CREATE (:CommitEntity {project: $project, key: key, number: $row.number}))
FOREACH (row IN $blocks | CREATE (block:Block) SET block = row)
FOREACH (fields IN $events |
  SET store.lastEvent = store.lastEvent + 1
  CREATE (event:ModelEvent)
  SET event = fields, event.number = store.lastEvent
)
RETURN store.version AS version, store.lastEvent AS lastEvent
