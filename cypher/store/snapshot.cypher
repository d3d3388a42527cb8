// Taking the lock waits out a commit that is only half visible.
MATCH (store:Store {id: 'plenum'})
SET store.lock = true
REMOVE store.lock
WITH store
RETURN store.version AS version, store.lastEvent AS lastEvent,
  COLLECT { MATCH (head:Head) RETURN head {.project, .id, .commit, .facts, .graphCommit} ORDER BY head.project } AS heads,
  COLLECT { MATCH (token:Token) RETURN properties(token) ORDER BY token.createdAt } AS tokens,
  COLLECT { MATCH (webhook:Webhook) RETURN webhook.id } AS webhookIds
