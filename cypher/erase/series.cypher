// A series goes once it has no chunk left.
MATCH (series:Series)
USING INDEX series:Series(subject)
WHERE series.subject STARTS WITH $project + '/'
WITH series LIMIT 50
WITH series, COLLECT {
  MATCH (chunk:ReadingChunk)
  USING INDEX chunk:ReadingChunk(series, start)
  WHERE chunk.series = series.key AND chunk.start IS NOT NULL
  RETURN chunk LIMIT 100
} AS chunks
FOREACH (node IN CASE WHEN size(chunks) < 100 THEN chunks + series ELSE chunks END | DELETE node)
RETURN count(*) AS count
