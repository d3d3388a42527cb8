UNWIND $rows AS row
MATCH (chunk:ReadingChunk)
USING INDEX chunk:ReadingChunk(series, start)
WHERE chunk.series = row.from AND chunk.start IS NOT NULL
WITH row, collect(chunk) AS chunks
UNWIND chunks AS chunk
SET chunk.series = row.to
