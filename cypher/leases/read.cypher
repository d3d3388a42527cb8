MATCH (lease:Settling {project: $name})
RETURN lease {.*, silence: timestamp() - lease.aliveAt} AS lease
