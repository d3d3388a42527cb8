// Gives no row while the project is being erased.
MATCH (store:Store {id: 'plenum'})
WHERE NOT EXISTS { MATCH (:Erasure {project: $project}) }
SET store.lastRevisionKey = store.lastRevisionKey + 2
CREATE (:Draft {project: $project, prefix: $prefix, job: $job, startedAt: timestamp()})
RETURN store.lastRevisionKey AS key
