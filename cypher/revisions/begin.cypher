MATCH (store:Store {id: 'plenum'})
SET store.lastRevisionKey = store.lastRevisionKey + 1
CREATE (revision:Revision {key: store.lastRevisionKey, modelId: $modelId, job: $job, state: 'WRITING'})
RETURN revision.key AS key
