UNWIND $rows AS key
MATCH (set:PropertySet {key: key})
USING INDEX set:PropertySet(key)
WHERE NOT EXISTS { (set)<--() }
WITH set, [(set)-[:HAS_PROPERTY]->(property) | property] AS properties
DETACH DELETE set
WITH collect(properties) AS lists
UNWIND lists AS properties
UNWIND properties AS property
WITH DISTINCT property
WHERE NOT EXISTS { (property)<--() }
DELETE property
