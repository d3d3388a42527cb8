// After a failure the node stays, to tell of it.
MATCH (lease:Settling {project: $name, id: $id})
SET lease.id = null, lease.failure = $failure
WITH lease
WHERE $failure IS NULL
DELETE lease
