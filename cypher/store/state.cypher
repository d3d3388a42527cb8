MATCH (store:Store {id: 'plenum'})
RETURN store.format AS format, store.version AS version
