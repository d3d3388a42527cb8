MERGE (project:Project {id: $project})
ON CREATE SET project.version = 0
SET project.requirementsVersion = $version
MERGE (project)-[:HAS_REQUIREMENTS]->(set:RequirementSet {name: $name})
SET set.version = $version, set.outline = $outline, set.bytes = $bytes, set.results = null
WITH project
RETURN COUNT { (project)-[:HAS_REQUIREMENTS]->() } AS count
