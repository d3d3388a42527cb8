MATCH (webhook:Webhook {id: $id})
DELETE webhook
RETURN count(*) AS count
