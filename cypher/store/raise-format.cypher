MATCH (store:Store {id: 'plenum'})
WHERE store.format < $format
SET store.format = toInteger($format)
