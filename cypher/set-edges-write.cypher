UNWIND $rows AS row
MATCH (entity:Entity {key: $base + toInteger(row[0])})
USING INDEX entity:Entity(key)
UNWIND row[1] AS ordinal
MATCH (set:PropertySet {key: $base + toInteger(ordinal)})
USING INDEX set:PropertySet(key)
CREATE (entity)-[:HAS_PROPERTY_SET]->(set)
