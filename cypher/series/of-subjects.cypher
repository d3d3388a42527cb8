MATCH (series:Series)
USING INDEX series:Series(subject)
WHERE series.subject IN $subjects
RETURN collect(series.head) AS heads
