MATCH (project:Project {id: $project})-[:HAS_LINK]->(link {from: $from, to: $to})
WHERE link.rejected IS NULL
SET project.version = $version
DETACH DELETE link
RETURN count(*) AS count
