// A property is made with the first set that has it.
UNWIND $rows AS row
WITH row[0] AS key, row[1] AS name, row[2] AS quantities, row[3] AS method, row[4] AS fresh, row[5] AS shared
CREATE (set:PropertySet {key: key, name: name, quantities: quantities, methodOfMeasurement: method})
FOREACH (cells IN fresh |
  CREATE (set)-[:HAS_PROPERTY]->(:Property {
    key: cells[0], name: cells[1], origin: cells[2], value: cells[3], si: cells[4], unit: cells[5], repeat: cells[6],
    qualifier: cells[7], edited: cells[8]
  })
)
// Every new property must exist before the first shared one is looked up.
WITH collect({set: set, shared: shared}) AS made
UNWIND made AS each
WITH each.set AS set, each.shared AS shared
UNWIND shared AS key
MATCH (property:Property {key: key})
USING INDEX property:Property(key)
CREATE (set)-[:HAS_PROPERTY]->(property)
