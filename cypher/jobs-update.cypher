// A job that has ended stays as it ended.
UNWIND $jobs AS change
MATCH (job:ImportJob {id: change.id})
SET job.aliveAt = timestamp()
WITH job, change
WHERE job.state IN ['QUEUED', 'RUNNING']
SET job += change
RETURN count(job) AS count
