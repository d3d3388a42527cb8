MERGE (project:Project {id: $project})
SET project.version = $version
MERGE (project)-[:HAS_LINK]->(link:AddedLink {from: $from, to: $to})
SET link.medium = $medium
RETURN 1 AS count
