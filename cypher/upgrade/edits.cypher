MATCH (batch:EditBatch)
WHERE batch.project = $project AND batch.number > $after AND batch.number <= $last
RETURN batch.bytes AS bytes
ORDER BY batch.number
