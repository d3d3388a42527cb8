// The driver decodes one text much faster than a list of them, but joining takes time by the square of their number.
UNWIND $batches AS batch
CALL (batch) {
  UNWIND batch AS key
  MATCH (set:PropertySet {key: key})
  USING INDEX set:PropertySet(key)
  WITH key, set, [(set)-[:HAS_PROPERTY]->(property) | property.record] AS records
  RETURN collect([
    key, set.name, set.quantities, set.methodOfMeasurement,
    CASE WHEN size(records) > 48 THEN records
      ELSE [reduce(json = coalesce(head(records), ''), record IN tail(records) | json + ',' + record)] END
  ]) AS sets
}
RETURN sets
