UNWIND $keys AS key
MATCH (entry:CommitEntity {project: $project, key: key})
USING INDEX entry:CommitEntity(project, key)
WHERE entry.number >= $first AND entry.number <= $last
RETURN collect(entry.number) AS numbers
