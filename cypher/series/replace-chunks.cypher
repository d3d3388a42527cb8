// A replaced chunk stays for a grace period, for readers and backups that already hold its id.
CALL () {
  MATCH (chunk:ReadingChunk)
  USING INDEX chunk:ReadingChunk(id)
  WHERE chunk.id IN $retired
  SET chunk.retiredAt = timestamp()
  REMOVE chunk.series
}
UNWIND $chunks AS row
CREATE (chunk:ReadingChunk)
SET chunk = row
