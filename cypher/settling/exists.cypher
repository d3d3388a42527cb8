MATCH (settlement:Settlement {id: $id})
WHERE settlement.retiredAt IS NULL OR settlement.retiredAt > timestamp() - $age
RETURN count(settlement) AS count
