// Given in order of key, so that two writers cannot deadlock.
UNWIND $rows AS row
MERGE (series:Series {key: row[0]})
ON CREATE SET series.subject = row[1]
SET series.lock = true
REMOVE series.lock
RETURN collect(coalesce(series.head, 'null')) AS heads
