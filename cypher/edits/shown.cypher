MATCH (entity:Edited {editedIn: $project})
RETURN collect(toFloat(entity.key)) AS keys, collect(entity.editDigest) AS digests
