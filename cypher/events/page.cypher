MATCH (event:ModelEvent)
WHERE event.number > $after AND event.number <= $last AND ($projects IS NULL OR event.project IN $projects)
  AND event.kind IN $kinds AND ($until IS NULL OR event.at <= $until)
RETURN properties(event) AS event
ORDER BY event.number
LIMIT toInteger($limit)
