MATCH (:Project {id: $project})-[:HAS_REQUIREMENTS]->(set)
RETURN set.name AS name, set.version AS version, set.outline AS outline, set.results AS results
ORDER BY name
