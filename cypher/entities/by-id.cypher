UNWIND $batches AS batch
CALL (batch) {
  UNWIND batch AS wanted
  WITH wanted[0] AS id, wanted[1] AS revision
  MATCH (entity:Entity {id: id, revision: revision})
  USING INDEX entity:Entity(id, revision)
  RETURN collect(entity.record) AS records
}
RETURN records
