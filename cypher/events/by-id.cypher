MATCH (event:ModelEvent {id: $id})
RETURN properties(event) AS event
