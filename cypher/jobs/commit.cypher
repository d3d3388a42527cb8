// From here on the job cannot fail: its revision is stored, and only the graph is still to be written.
MATCH (job:ImportJob {id: $id})
SET job.aliveAt = timestamp()
WITH job
WHERE job.state IN ['QUEUED', 'RUNNING']
SET job.revisionNumber = $revisionNumber
RETURN count(job) AS count
