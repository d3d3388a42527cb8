// Only a queued or running job can change, so a late heartbeat cannot revive one that was given up for lost.
UNWIND $jobs AS change
MATCH (job:ImportJob {id: change.id})
SET job.aliveAt = timestamp()
WITH job, change
WHERE job.state IN ['QUEUED', 'RUNNING']
SET job += CASE
  WHEN change.state = 'FAILED' AND job.revisionNumber IS NOT NULL THEN {state: 'SUCCEEDED', progress: 1.0} ELSE change
END
RETURN count(job) AS count
