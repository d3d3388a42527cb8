MATCH (revision:Revision {state: 'WRITING'})
WHERE NOT EXISTS { MATCH (job:ImportJob {id: revision.job}) WHERE job.state IN ['QUEUED', 'RUNNING'] }
RETURN revision.key AS key
