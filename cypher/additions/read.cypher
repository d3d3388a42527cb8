MATCH (project:Project {id: $project})
RETURN
  COLLECT { MATCH (project)-[:HAS_LINK]->(link) RETURN properties(link) ORDER BY link.from, link.to } AS links,
  COLLECT { MATCH (project)-[:HAS_RULING]->(ruling) RETURN properties(ruling) ORDER BY ruling.a, ruling.b } AS rulings
