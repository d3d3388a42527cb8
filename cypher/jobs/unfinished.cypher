MATCH (job:ImportJob)
WHERE job.state IN ['QUEUED', 'RUNNING']
RETURN job {.*, silence: timestamp() - job.aliveAt} AS job
