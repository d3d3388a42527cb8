// HAS_FILE_SET stays, so that a filter which runs meanwhile misses no property.
UNWIND $keys AS key
MATCH (entity:Entity {key: key})
USING INDEX entity:Entity(key)
WHERE entity:Edited
REMOVE entity:$(entity.ifcClass)
FOREACH (field IN entity.edited |
  SET entity[field] = nullIf(entity['file.' + field], []), entity['file.' + field] = null
)
WITH entity
SET entity:$(entity.ifcClass)
REMOVE entity:Edited, entity.edited, entity.editedIn, entity.editDigest
WITH entity
MATCH (entity)-[:HAS_PROPERTY_SET]->(set:EditedSet)
CALL (entity, set) {
  MATCH (entity)-[:HAS_FILE_SET]->(stated {name: set.name})
  CREATE (entity)-[:HAS_PROPERTY_SET]->(stated)
}
CALL (set) {
  MATCH (set)-[:HAS_PROPERTY]->(property {edited: true})
  DETACH DELETE property
}
DETACH DELETE set
