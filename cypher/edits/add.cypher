// Gives no row if the project is no longer as the batch was checked against. The store's lock is taken first.
MATCH (store:Store {id: 'plenum'})
SET store.version = store.version + 1
WITH store
MATCH (project:Project {id: $project})
WHERE coalesce(project.editVersion, 0) = $number - 1
  AND COLLECT { MATCH (project)-[:HAS_MODEL]->()-[:CURRENT]->(revision) RETURN revision.key ORDER BY revision.key } = $revisions
SET project.editVersion = toInteger($number),
  project.shapingEdit = CASE WHEN $isShaping THEN toInteger($number) ELSE project.shapingEdit END
CREATE (:EditBatch {project: $project, number: toInteger($number), bytes: $bytes})
FOREACH (model IN $models |
  SET store.lastEvent = store.lastEvent + 1
  CREATE (:ModelEvent {
    number: store.lastEvent, id: randomUUID(), kind: 'EDITED', at: $at, project: $project, modelId: model.modelId,
    revisionNumber: toInteger(model.number)
  })
)
RETURN store.version AS version, store.lastEvent AS lastEvent
