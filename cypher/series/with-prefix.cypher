MATCH (series:Series)
USING INDEX series:Series(subject)
WHERE series.subject STARTS WITH $prefix AND series.head IS NOT NULL
RETURN series.head AS head
