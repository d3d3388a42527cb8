MATCH (:Model)-[:HAS_REVISION]->(revision)
WHERE revision.readerVersion < $readerVersion
RETURN properties(revision) AS revision
ORDER BY revision.key DESC
