MATCH (settlement:Settlement {id: $id})
RETURN settlement.bytes AS bytes
