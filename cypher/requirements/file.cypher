MATCH (:Project {id: $project})-[:HAS_REQUIREMENTS]->(set {name: $name})
RETURN set.bytes AS bytes, set.version AS version
