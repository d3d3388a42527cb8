UNWIND $rows AS row
WITH row[0] AS key, row[1] AS head
MATCH (series:Series {key: key})
SET series.head = head
WITH series WHERE series.head IS NULL
DELETE series
