MATCH (store:Store {id: 'plenum'})
SET store.lastEvent = store.lastEvent + 1
CREATE (:ModelEvent {
  number: store.lastEvent, id: $id, kind: $kind, at: $at, project: $project, modelId: $modelId,
  revisionNumber: toInteger($revisionNumber)
})
