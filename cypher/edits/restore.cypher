MERGE (project:Project {id: $project})
ON CREATE SET project.version = 0
SET project.editVersion = toInteger($number), project.shapingEdit = toInteger($number)
CREATE (:EditBatch {project: $project, number: toInteger($number), bytes: $bytes})
