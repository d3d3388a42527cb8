// Gives no row if the series are no longer as the batch was checked against. The store's lock is taken first.
MATCH (store:Store {id: 'plenum'})
SET store.lock = true
REMOVE store.lock
WITH store
WHERE store.seriesEpoch = $epoch AND (NOT $founds OR store.foundingBatch <= $last)
SET store.lastBatch = store.lastBatch + 1
SET store.foundingBatch = CASE WHEN $founds THEN store.lastBatch ELSE store.foundingBatch END
CREATE (:ReadingBatch {number: store.lastBatch, names: $names, bytes: $bytes})
RETURN store.lastBatch AS last, store.filedBatch AS filed, store.seriesEpoch AS epoch
