UNWIND $rows AS key
MATCH (entity:Entity {key: key})
USING INDEX entity:Entity(key)
MATCH (entity)-[edge:HAS_PROPERTY_SET|HAS_FILE_SET]->()
DELETE edge
