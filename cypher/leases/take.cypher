// Gives 0 if another process took it first.
MERGE (lease:Settling {project: $name})
SET lease.lock = true
REMOVE lease.lock
WITH lease
WHERE lease.id IS NULL OR lease.id = $lostId
SET lease.id = $id, lease.host = $host, lease.pid = $pid, lease.aliveAt = timestamp(), lease.progress = 0.0,
  lease.failure = null
RETURN count(lease) AS count
