UNWIND $rows AS row
WITH toInteger(row[0]) AS key, $kinds[toInteger(row[1])] AS kind, row[2] AS localId, row[3] AS otherGlobalId, row[4] AS fields
MATCH (entity:Entity {key: key})
USING INDEX entity:Entity(key)
WITH *, [label IN labels(entity) WHERE label <> 'Entity' AND NOT label IN kind.labels] AS outdated
REMOVE entity:$(outdated)
SET entity:$(kind.labels), entity = {
  key: key, revision: toInteger($revision), ifcClass: kind.ifcClass, writtenClass: kind.writtenClass, template: kind.template,
  id: $prefix + localId, globalId: coalesce(otherGlobalId, localId)
}
SET entity += fields
