MATCH (project:Project {id: $project})-[:HAS_REQUIREMENTS]->(set {name: $name})
DETACH DELETE set
WITH project
SET project.requirementsVersion = CASE WHEN EXISTS { (project)-[:HAS_REQUIREMENTS]->() } THEN $version END
RETURN count(*) AS count
