UNWIND $rows AS row
WITH row, $classes[toInteger(row[1])] AS class
CREATE (entity:Entity:$(class.labels) {
  key: $base + toInteger(row[0]), revision: $revision, classKey: $base + toInteger(row[1]),
  ifcClass: class.ifcClass, writtenClass: class.writtenClass, template: class.template,
  id: $prefix + row[2], globalId: coalesce(row[3], row[2]), name: row[4], search: row[5], record: row[6]
})
SET entity += row[7]
