MATCH (event:ModelEvent {number: $number})
RETURN properties(event) AS event
