// A revision that was swept while it was meshed keeps no blob.
OPTIONAL MATCH (revision:Revision {key: $revision})
SET revision.geometry = $geometry
WITH revision
MATCH (blob:Blob)
USING INDEX blob:Blob(revision, name)
WHERE blob.revision = $revision AND blob.name STARTS WITH 'geometry '
  AND (revision IS NULL OR $kept IS NULL OR NOT blob.name STARTS WITH $kept)
DELETE blob
