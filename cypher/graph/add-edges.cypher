UNWIND $rows AS row
WITH row[0] AS source, row[1] AS targets, $kinds[toInteger(row[2])] AS kind
MATCH (from:Entity {key: source})
USING INDEX from:Entity(key)
UNWIND targets AS target
MATCH (to:Entity {key: target})
USING INDEX to:Entity(key)
CREATE (from)-[edge:$(kind.type)]->(to)
SET edge = kind.properties
