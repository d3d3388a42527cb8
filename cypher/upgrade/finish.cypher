MATCH (store:Store {id: 'plenum'})
SET store.hasLeftovers = null
