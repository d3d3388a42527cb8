// A replaced settlement stays for a while, for the requests and the cursors that hold its id.
MATCH (project:Project {id: $project})
CALL (project) {
  MATCH (old:Settlement {id: project.settlementId})
  WHERE $id IS NULL OR old.id <> $id
  SET old.retiredAt = timestamp()
}
CALL () {
  WITH $id AS id
  WHERE id IS NOT NULL
  MERGE (new:Settlement {id: id})
  ON CREATE SET new.bytes = $bytes
  REMOVE new.retiredAt
}
SET project.settledStamp = $stamp, project.settlementId = $id, project.settlement = $summary
