MATCH (series:Series)
WITH series ORDER BY series.key
SET series.lock = true
REMOVE series.lock
