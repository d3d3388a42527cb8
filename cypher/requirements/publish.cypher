MATCH (project:Project {id: $project})
SET project.checkedStamp = $stamp
WITH project
UNWIND $sets AS checked
MATCH (project)-[:HAS_REQUIREMENTS]->(set {name: checked.name, version: checked.version})
SET set.results = checked.results
