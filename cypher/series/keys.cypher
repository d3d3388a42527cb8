MATCH (series:Series)
RETURN collect(series.key) AS keys
