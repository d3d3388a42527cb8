MATCH (project:Project {id: $project})-[:HAS_LINK]->(link {from: $from, to: $to})
SET project.version = $version
DETACH DELETE link
RETURN count(*) AS count
