MERGE (project:Project {id: $project})
SET project.version = $version
MERGE (project)-[:HAS_LINK]->(link:AddedLink {from: $from, to: $to})
SET link.medium = $medium, link.rejected = $rejected
WITH project
// A rejection holds both ways, so the newer word on the pair replaces it.
OPTIONAL MATCH (project)-[:HAS_LINK]->(opposite {from: $to, to: $from, rejected: true})
DETACH DELETE opposite
RETURN 1 AS count
