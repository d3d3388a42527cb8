UNWIND $rows AS row
WITH toInteger(row[0]) AS key, $kinds[toInteger(row[1])] AS kind, row[2] AS localId, row[3] AS otherGlobalId, row[4] AS fields
CREATE (entity:Entity:$(kind.labels) {
  key: key, revision: toInteger($revision), ifcClass: kind.ifcClass, writtenClass: kind.writtenClass, template: kind.template,
  id: $prefix + localId, globalId: coalesce(otherGlobalId, localId)
})
SET entity += fields
