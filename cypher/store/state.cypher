MATCH (store:Store {id: 'plenum'})
RETURN store.format AS format, store.version AS version, store.isRestoring AS isRestoring, store.hasLeftovers AS hasLeftovers,
  store.lastBatch AS last, store.filedBatch AS filed, store.seriesEpoch AS epoch, store.foundingBatch AS founding
