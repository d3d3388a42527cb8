// Each set's properties come as one JSON text, which the driver decodes much faster than a list.
UNWIND $keys AS key
MATCH (set:PropertySet {key: key})
USING INDEX set:PropertySet(key)
RETURN collect([
  key, set.name, set.quantities, set.methodOfMeasurement,
  reduce(json = '', record IN [(set)-[:HAS_PROPERTY]->(property) | property.record] | json + ',' + record)
]) AS sets
