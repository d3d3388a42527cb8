// Who has which value; a number is given in SI.
UNWIND $definitions AS definition
MATCH (property:Property)
USING INDEX property:Property(definition, lookup)
WHERE property.definition = definition AND property.lookup IS NOT NULL AND property.repeat IS NULL
MATCH (property)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET|HAS_FILE_SET]-(entity)
RETURN definition, property.origin AS origin, property.qualifier AS qualifier,
  collect(toFloat(entity.key)) AS keys, collect(coalesce(property.si, property.value, [])) AS values
