UNWIND $keys AS key
MATCH (series:Series {key: key})
RETURN key, series.head AS head, COLLECT {
  MATCH (chunk:ReadingChunk)
  USING INDEX chunk:ReadingChunk(series, start)
  WHERE chunk.series = key AND chunk.start IS NOT NULL
  RETURN [chunk.id, chunk.start, chunk.end, chunk.count] ORDER BY chunk.start
} AS chunks
