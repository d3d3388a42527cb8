MATCH (store:Store {id: 'plenum'})
SET store.lock = true
REMOVE store.lock
WITH store, store.filedBatch AS before
WHERE before < $last
SET store.filedBatch = toInteger($last)
WITH before
MATCH (batch:ReadingBatch)
USING INDEX batch:ReadingBatch(number)
WHERE batch.number > before AND batch.number <= $last
SET batch.filedAt = timestamp()
