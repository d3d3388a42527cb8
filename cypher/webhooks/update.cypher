// Only for the process that holds it. It also says that this process is alive.
MATCH (webhook:Webhook {id: $id})
SET webhook.lock = true
REMOVE webhook.lock
WITH webhook
WHERE webhook.sender = $sender
SET webhook += $fields, webhook.heartbeat = timestamp(), webhook.retryAt = coalesce(timestamp() + $pause, webhook.retryAt)
RETURN count(*) AS count
