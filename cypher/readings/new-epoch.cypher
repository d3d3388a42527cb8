MATCH (store:Store {id: 'plenum'})
SET store.seriesEpoch = store.seriesEpoch + 1
