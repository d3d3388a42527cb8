// The current ones first, since they are the ones that are read.
MATCH (model:Model)-[:HAS_REVISION]->(revision)
WHERE revision.readerVersion < $readerVersion
WITH revision, EXISTS { (model)-[:CURRENT]->(revision) } AS isCurrent
ORDER BY isCurrent DESC, revision.key DESC
RETURN properties(revision) AS revision
