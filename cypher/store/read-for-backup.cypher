MATCH (store:Store {id: 'plenum'})
RETURN store.lastEvent AS lastEvent, store.lastRevisionKey AS lastKey,
  COLLECT { MATCH (head:Head) RETURN head {.project, .id, .commit, .facts, .announced} ORDER BY head.project } AS heads,
  COLLECT { MATCH (draft:Draft) RETURN draft.prefix } AS drafts,
  COLLECT { MATCH (ids:LastingIds) RETURN properties(ids) } AS lastingIds,
  COLLECT { MATCH (token:Token) RETURN properties(token) } AS tokens,
  COLLECT { MATCH (tie:Tie) RETURN properties(tie) } AS ties,
  COLLECT { MATCH (webhook:Webhook) RETURN webhook {.id, .url, .secret, .project, .kinds, .after, .createdAt, .isGone} } AS webhooks
