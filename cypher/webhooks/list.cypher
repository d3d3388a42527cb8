MATCH (webhook:Webhook)
RETURN webhook {.*, silence: timestamp() - webhook.heartbeat, isDue: coalesce(webhook.retryAt, 0) <= timestamp()} AS webhook
ORDER BY webhook.createdAt
