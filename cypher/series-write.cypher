UNWIND $rows AS row
MATCH (series:Series {key: row[0]})
SET series.head = row[1]
