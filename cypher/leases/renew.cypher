// Gives 0 if the lease has passed to another process. Within a transaction, the lock keeps it from passing.
MATCH (lease:Settling {project: $name})
SET lease.lock = true
REMOVE lease.lock
WITH lease
WHERE lease.id = $id
SET lease.aliveAt = timestamp(), lease.progress = coalesce($progress, lease.progress)
RETURN count(lease) AS count
