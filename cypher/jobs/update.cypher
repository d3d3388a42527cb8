// Only a queued or running job can change, so a late heartbeat cannot revive one that was given up for lost.
UNWIND $jobs AS change
MATCH (job:ImportJob {id: change.id})
SET job.aliveAt = timestamp()
WITH job, change
WHERE job.state IN ['QUEUED', 'RUNNING']
SET job += change
RETURN count(job) AS count
