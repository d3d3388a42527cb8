// A property is made with the first set that has it, and gets a key only if later sets must find it.
UNWIND $rows AS row
CREATE (set:PropertySet {key: $base + toInteger(row[0]), name: row[1], quantities: row[2], methodOfMeasurement: row[3]})
FOREACH (new IN row[4] |
  CREATE (set)-[:HAS_PROPERTY]->(:Property {
    key: $base + toInteger(new[0]), definition: $base + toInteger(new[1]), name: new[2], origin: new[3],
    value: new[4], lookup: coalesce(new[5], new[4], []), si: new[6], unit: new[7], repeat: new[8], record: new[9]
  })
)
WITH collect([set, row[5]]) AS sets
UNWIND sets AS pair
WITH pair[0] AS set, pair[1] AS shared
UNWIND shared AS ordinal
MATCH (property:Property {key: $base + toInteger(ordinal)})
USING INDEX property:Property(key)
CREATE (set)-[:HAS_PROPERTY]->(property)
