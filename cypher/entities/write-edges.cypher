UNWIND $rows AS row
WITH toInteger(row[0]) AS source, row[1] AS targets, $kinds[toInteger(row[2])] AS kind
MATCH (from:Entity {key: $base + source})
USING INDEX from:Entity(key)
UNWIND targets AS target
MATCH (to:Entity {key: $base + toInteger(target)})
USING INDEX to:Entity(key)
CREATE (from)-[edge:$(kind.type)]->(to)
SET edge = kind.properties
