MATCH (lease:Settling {project: $project, id: $id})
DELETE lease
