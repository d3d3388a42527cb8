// Every number, in SI, that an entity has for some properties. None of them may hold a list.
UNWIND $definitions AS definition
MATCH (property:Property)
USING INDEX property:Property(definition, lookup)
WHERE property.definition = definition AND property.lookup IS NOT NULL AND property.si IS NOT NULL
  AND property.repeat IS NULL
MATCH (property)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET|HAS_FILE_SET]-(entity)
RETURN collect(toFloat(entity.key)) AS keys, collect(property.si) AS numbers
