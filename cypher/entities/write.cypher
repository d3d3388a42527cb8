UNWIND $rows AS row
WITH toInteger(row[0]) AS ordinal, toInteger(row[1]) AS classOrdinal, row[2] AS localId, row[3] AS otherGlobalId,
  row[4] AS name, row[5] AS search, row[6] AS record, row[7] AS optionalFields
WITH *, $classes[classOrdinal] AS class
CREATE (entity:Entity:$(class.labels) {
  key: $base + ordinal, revision: $revision, classKey: $base + classOrdinal,
  ifcClass: class.ifcClass, writtenClass: class.writtenClass, template: class.template,
  id: $prefix + localId, globalId: coalesce(otherGlobalId, localId), name: name, search: search, record: record
})
SET entity += optionalFields
