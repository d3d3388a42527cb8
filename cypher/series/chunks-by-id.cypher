MATCH (chunk:ReadingChunk)
USING INDEX chunk:ReadingChunk(id)
WHERE chunk.id IN $ids
RETURN chunk.id AS id, chunk.bytes AS bytes
