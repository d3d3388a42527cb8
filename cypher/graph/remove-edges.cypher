UNWIND $rows AS row
WITH row[0] AS source, row[1] AS target, row[2] AS type
MATCH (from:Entity {key: source})
USING INDEX from:Entity(key)
MATCH (to:Entity {key: target})
USING INDEX to:Entity(key)
// With both ends in hand, Neo4j looks from the one that has fewer edges.
WITH from, to, type SKIP 0
MATCH (from)-[edge]->(to)
WHERE type(edge) = type
DELETE edge
