MATCH (store:Store {id: 'plenum'})
SET store.lastEvent = toInteger($lastEvent), store.isRestoring = null
FOREACH (fields IN $heads |
  CREATE (head:Head)
  SET head = fields, head.graphCommit = 0, head.graphTarget = 0
)
