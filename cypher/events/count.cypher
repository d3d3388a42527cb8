MATCH (event:ModelEvent)
WHERE event.number <= $last AND ($projects IS NULL OR event.project IN $projects)
  AND event.kind IN $kinds AND ($until IS NULL OR event.at <= $until)
RETURN count(event) AS count
