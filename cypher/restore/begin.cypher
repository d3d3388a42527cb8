MATCH (store:Store {id: 'plenum'})
SET store.version = store.version + 1, store.isRestoring = true,
  store.lastRevisionKey = CASE WHEN $lastKey > store.lastRevisionKey THEN toInteger($lastKey) ELSE store.lastRevisionKey END
