UNWIND $batches AS batch
CALL (batch) {
  UNWIND batch AS key
  MATCH (entity:Entity {key: key})
  USING INDEX entity:Entity(key)
  RETURN collect(entity.record) AS records
}
RETURN records
