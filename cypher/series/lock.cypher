// Given in order of key, so that two writers cannot deadlock.
UNWIND $rows AS row
WITH row[0] AS key, row[1] AS subject
MERGE (series:Series {key: key})
ON CREATE SET series.subject = subject
SET series.lock = true
REMOVE series.lock
RETURN collect(coalesce(series.head, 'null')) AS heads
