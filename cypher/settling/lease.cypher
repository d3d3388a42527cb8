MATCH (lease:Settling {project: $project})
RETURN lease {.*, silence: timestamp() - lease.aliveAt} AS lease
