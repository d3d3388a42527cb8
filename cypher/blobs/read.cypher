UNWIND range(0, size($wanted) - 1) AS position
MATCH (blob:Blob {revision: $wanted[position].revision, name: $wanted[position].name})
USING INDEX blob:Blob(revision, name)
RETURN position, blob.bytes AS bytes
ORDER BY position, blob.part
