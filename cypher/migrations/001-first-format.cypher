CREATE CONSTRAINT store_id IF NOT EXISTS FOR (n:Store) REQUIRE n.id IS UNIQUE;
CREATE CONSTRAINT project_id IF NOT EXISTS FOR (n:Project) REQUIRE n.id IS UNIQUE;
CREATE CONSTRAINT model_id IF NOT EXISTS FOR (n:Model) REQUIRE n.id IS UNIQUE;
CREATE CONSTRAINT lasting_ids_model IF NOT EXISTS FOR (n:LastingIds) REQUIRE n.modelId IS UNIQUE;
CREATE CONSTRAINT revision_key IF NOT EXISTS FOR (n:Revision) REQUIRE n.key IS UNIQUE;
CREATE CONSTRAINT event_number IF NOT EXISTS FOR (n:ModelEvent) REQUIRE n.number IS UNIQUE;
CREATE CONSTRAINT job_id IF NOT EXISTS FOR (n:ImportJob) REQUIRE n.id IS UNIQUE;
CREATE CONSTRAINT series_key IF NOT EXISTS FOR (n:Series) REQUIRE n.key IS UNIQUE;
CREATE INDEX series_subject IF NOT EXISTS FOR (n:Series) ON (n.subject);
CREATE INDEX chunk_id IF NOT EXISTS FOR (n:ReadingChunk) ON (n.id);
CREATE INDEX chunk_start IF NOT EXISTS FOR (n:ReadingChunk) ON (n.series, n.start);
CREATE INDEX chunk_retired IF NOT EXISTS FOR (n:ReadingChunk) ON (n.retiredAt);
CREATE INDEX blob_name IF NOT EXISTS FOR (n:Blob) ON (n.revision, n.name);
// A revision has one writer, so these need no uniqueness constraint, which would slow every import.
CREATE INDEX entity_key IF NOT EXISTS FOR (n:Entity) ON (n.key);
CREATE INDEX entity_id IF NOT EXISTS FOR (n:Entity) ON (n.id, n.revision);
CREATE INDEX entity_class IF NOT EXISTS FOR (n:Entity) ON (n.classKey);
CREATE INDEX set_key IF NOT EXISTS FOR (n:PropertySet) ON (n.key);
CREATE INDEX property_key IF NOT EXISTS FOR (n:Property) ON (n.key);
CREATE INDEX property_lookup IF NOT EXISTS FOR (n:Property) ON (n.definition, n.lookup);
CALL db.awaitIndexes(300);
MERGE (store:Store {id: 'plenum'})
ON CREATE SET store.format = 0, store.version = 0, store.lastRevisionKey = 0, store.lastEvent = 0;
