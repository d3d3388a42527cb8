// Each distinct value of some properties, whole, with the entities that have it.
UNWIND $definitions AS definition
MATCH (property:Property)
USING INDEX property:Property(definition, lookup)
WHERE property.definition = definition AND property.lookup IS NOT NULL AND property.repeat IS NULL
RETURN definition, property.record AS record,
  [(property)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET|HAS_FILE_SET]-(entity) | toFloat(entity.key)] AS keys
