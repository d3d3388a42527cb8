// SETTLED is announced once for each inference, and only if no later commit has come.
MATCH (store:Store {id: 'plenum'})
SET store.version = store.version + 1
WITH store
MATCH (head:Head {project: $project})
SET head.graphCommit = $number
WITH store, head
WHERE $event IS NOT NULL AND head.id = $id AND head.announced < $inference
SET head.announced = $inference, store.lastEvent = store.lastEvent + 1
CREATE (event:ModelEvent)
SET event = $event, event.number = store.lastEvent
