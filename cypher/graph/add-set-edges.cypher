UNWIND $rows AS row
WITH row[0] AS holder, row[1] AS sets
MATCH (entity:Entity {key: holder})
USING INDEX entity:Entity(key)
UNWIND sets AS key
MATCH (set:PropertySet {key: key})
USING INDEX set:PropertySet(key)
CREATE (entity)-[:$($type)]->(set)
