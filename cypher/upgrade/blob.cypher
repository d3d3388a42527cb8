MATCH (blob:Blob {revision: $key, name: $name})
RETURN blob.bytes AS bytes
ORDER BY blob.part
