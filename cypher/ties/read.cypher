MATCH (tie:Tie)
WHERE tie.project = $project AND tie.point IS NOT NULL
RETURN properties(tie) AS tie
