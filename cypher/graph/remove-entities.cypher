UNWIND $rows AS key
MATCH (entity:Entity {key: key})
USING INDEX entity:Entity(key)
DETACH DELETE entity
