MATCH (erasure:Erasure {project: $project})
DELETE erasure
