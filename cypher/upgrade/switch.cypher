MATCH (store:Store {id: 'plenum'})
SET store.format = toInteger($format), store.hasLeftovers = true
