// The chunk in which each span starts, and those that start within it.
UNWIND $spans AS span
CALL (span) {
  MATCH (chunk:ReadingChunk)
  USING INDEX chunk:ReadingChunk(series, start)
  WHERE chunk.series = span.key AND chunk.start <= span.from
  RETURN chunk ORDER BY chunk.series DESC, chunk.start DESC LIMIT 1
  UNION
  MATCH (chunk:ReadingChunk)
  USING INDEX chunk:ReadingChunk(series, start)
  WHERE chunk.series = span.key AND chunk.start > span.from AND chunk.start <= span.to
  RETURN chunk
}
RETURN span.key AS key, chunk.id AS id, chunk.start AS start, chunk.bytes AS bytes
ORDER BY start
