MATCH (model:Model)
WHERE $project IS NULL OR model.id STARTS WITH $project + '/'
UNWIND COLLECT {
  MATCH (model)-[:HAS_REVISION]->(revision) RETURN revision.key ORDER BY revision.number DESC
}[toInteger($keep)..] AS key
RETURN key
