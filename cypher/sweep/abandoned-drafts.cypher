MATCH (draft:Draft)
WHERE draft.discardedAt IS NULL AND CASE
  WHEN draft.job IS NULL THEN draft.startedAt < timestamp() - $age
  ELSE NOT EXISTS { MATCH (job:ImportJob {id: draft.job}) WHERE job.state IN ['QUEUED', 'RUNNING'] }
END
SET draft.discardedAt = timestamp()
