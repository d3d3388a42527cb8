MATCH (event:ModelEvent)
WHERE event.number <= $last AND ($projects IS NULL OR event.project IN $projects)
RETURN count(event) AS count
