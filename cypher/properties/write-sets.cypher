// A property is made with the first set that has it, and gets a key only if later sets must find it.
UNWIND $rows AS row
WITH toInteger(row[0]) AS ordinal, row[1] AS name, row[2] AS quantities, row[3] AS method, row[4] AS fresh,
  row[5] AS shared
CREATE (set:PropertySet {key: $base + ordinal, name: name, quantities: quantities, methodOfMeasurement: method})
FOREACH (cells IN fresh |
  CREATE (set)-[:HAS_PROPERTY]->(:Property {
    key: $base + toInteger(cells[0]),
    definition: $base + toInteger(cells[1]),
    name: cells[2],
    origin: cells[3],
    value: cells[4],
    // The lookup is sent only where it differs from the value.
    lookup: coalesce(cells[5], cells[4], []),
    si: cells[6],
    unit: cells[7],
    repeat: cells[8],
    record: cells[9],
    qualifier: cells[10]
  })
)
// Every new property must exist before the first shared one is looked up.
WITH collect({set: set, shared: shared}) AS made
UNWIND made AS each
WITH each.set AS set, each.shared AS shared
UNWIND shared AS ordinal
MATCH (property:Property {key: $base + toInteger(ordinal)})
USING INDEX property:Property(key)
CREATE (set)-[:HAS_PROPERTY]->(property)
