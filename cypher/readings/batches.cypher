MATCH (batch:ReadingBatch)
USING INDEX batch:ReadingBatch(number)
WHERE batch.number > $after AND batch.number <= $last
RETURN batch.number AS number, batch.names AS names, batch.bytes AS bytes
ORDER BY number
