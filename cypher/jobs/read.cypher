MATCH (job:ImportJob {id: $id})
RETURN job {.*, silence: timestamp() - job.aliveAt} AS job
