// Gives no row if another process came first.
MATCH (webhook:Webhook {id: $id})
SET webhook.lock = true
REMOVE webhook.lock
WITH webhook
WHERE coalesce(webhook.sender, '') = $former AND webhook.after = $after AND coalesce(webhook.retryAt, 0) <= timestamp()
SET webhook.sender = $sender, webhook.host = $host, webhook.pid = $pid, webhook.heartbeat = timestamp()
RETURN count(*) AS count
