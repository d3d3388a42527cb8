UNWIND $rows AS row
WITH toInteger(row[0]) AS holder, row[1] AS sets
MATCH (entity:Entity {key: $base + holder})
USING INDEX entity:Entity(key)
UNWIND sets AS ordinal
MATCH (set:PropertySet {key: $base + toInteger(ordinal)})
USING INDEX set:PropertySet(key)
CREATE (entity)-[:HAS_PROPERTY_SET]->(set)
