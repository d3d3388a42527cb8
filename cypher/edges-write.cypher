UNWIND $rows AS row
MATCH (from:Entity {key: $base + toInteger(row[0])})
USING INDEX from:Entity(key)
UNWIND row[1] AS ordinal
MATCH (to:Entity {key: $base + toInteger(ordinal)})
USING INDEX to:Entity(key)
WITH from, to, $kinds[toInteger(row[2])] AS kind
CREATE (from)-[edge:$(kind.type)]->(to)
SET edge = kind.properties
