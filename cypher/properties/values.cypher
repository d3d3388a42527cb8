// Which set has which value; a number is given in SI. A column says who has the sets, far faster than their edges.
UNWIND $definitions AS definition
MATCH (property:Property)
USING INDEX property:Property(definition, lookup)
WHERE property.definition = definition AND property.lookup IS NOT NULL AND property.repeat IS NULL
MATCH (property)<-[:HAS_PROPERTY]-(set)
WHERE NOT set:EditedSet
RETURN definition, property.origin AS origin, property.qualifier AS qualifier,
  collect(toFloat(set.key)) AS sets, collect(coalesce(property.si, property.value, [])) AS values
