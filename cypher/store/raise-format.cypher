// Format 5 holds projects in another way. Where there are any, `upgradeStore` raises the format once it has written them anew.
MATCH (store:Store {id: 'plenum'})
WHERE store.format < $format AND NOT ($format = 5 AND (EXISTS { MATCH (:Project) } OR EXISTS { MATCH (:Revision) }))
SET store.format = toInteger($format)
