CREATE CONSTRAINT edit_batch_number IF NOT EXISTS FOR (n:EditBatch) REQUIRE (n.project, n.number) IS UNIQUE;
CREATE INDEX edited_in IF NOT EXISTS FOR (n:Edited) ON (n.editedIn);
CALL db.awaitIndexes(300);
