// The file's values stay under `file.…` and HAS_FILE_SET, where Plenum's own statements find them. An empty list stands for null.
UNWIND $rows AS row
MATCH (entity:Entity {key: row.key})
USING INDEX entity:Entity(key)
REMOVE entity:$(entity.ifcClass)
FOREACH (field IN keys(row.fields) | SET entity['file.' + field] = coalesce(entity[field], []))
SET entity += row.fields, entity.edited = keys(row.fields), entity.editedIn = $project, entity.editDigest = row.digest
WITH entity, row
SET entity:Edited:$(entity.ifcClass)
WITH entity, row
UNWIND row.sets AS edited
// Their keys are in the revision's range, so the sweep takes them with it.
CREATE (entity)-[:HAS_PROPERTY_SET]->(set:PropertySet:EditedSet {key: row.lastKey, name: edited.name, quantities: edited.quantities})
FOREACH (fields IN edited.properties |
  CREATE (set)-[:HAS_PROPERTY]->(property:Property {definition: row.lastKey, lookup: true, edited: true})
  SET property += fields
)
WITH entity, edited, set
MATCH (entity)-[edge:HAS_PROPERTY_SET]->(stated {name: edited.name})
WHERE NOT stated:EditedSet
SET set.methodOfMeasurement = stated.methodOfMeasurement
MERGE (entity)-[:HAS_FILE_SET]->(stated)
DELETE edge
WITH edited, set, stated
MATCH (stated)-[:HAS_PROPERTY]->(kept)
WHERE none(fields IN edited.properties WHERE fields.name = kept.name)
CREATE (set)-[:HAS_PROPERTY]->(kept)
