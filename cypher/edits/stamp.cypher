MATCH (project:Project {id: $project})
SET project.graphStamp = $stamp
