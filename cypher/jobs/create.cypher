CREATE (:ImportJob {
  id: $id, modelId: $modelId, state: 'QUEUED', progress: 0.0, host: $host, pid: $pid, aliveAt: timestamp()
})
