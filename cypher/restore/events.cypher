UNWIND $events AS fields
CREATE (event:ModelEvent)
SET event = fields, event.number = toInteger(fields.number)
