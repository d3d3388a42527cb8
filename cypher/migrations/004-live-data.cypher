CREATE INDEX event_id IF NOT EXISTS FOR (n:ModelEvent) ON (n.id);
CALL db.awaitIndexes(300);
