// A new one starts with the next event.
MATCH (store:Store {id: 'plenum'})
CREATE (webhook:Webhook)
SET webhook = $webhook, webhook.after = coalesce($webhook.after, store.lastEvent)
