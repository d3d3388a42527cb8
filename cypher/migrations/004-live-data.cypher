CREATE INDEX event_id IF NOT EXISTS FOR (n:ModelEvent) ON (n.id);
CREATE INDEX reading_batch_number IF NOT EXISTS FOR (n:ReadingBatch) ON (n.number);
CREATE CONSTRAINT tie_point IF NOT EXISTS FOR (n:Tie) REQUIRE (n.project, n.point) IS UNIQUE;
CALL db.awaitIndexes(300);
MATCH (store:Store {id: 'plenum'})
WHERE store.lastBatch IS NULL
SET store.lastBatch = 0, store.filedBatch = 0, store.foundingBatch = 0, store.seriesEpoch = 0;
