// Starts every change to what a snapshot holds. Its lock puts such changes in one order.
MATCH (store:Store {id: 'plenum'})
SET store.version = store.version + 1
RETURN store.version AS version
