MERGE (project:Project {id: $project})
SET project.version = $version
MERGE (project)-[:HAS_RULING]->(ruling:LocationRuling {a: $a, b: $b})
SET ruling.same = $same
WITH ruling
WHERE $same IS NULL
DETACH DELETE ruling
RETURN count(*) AS count
