// A row with no subject unties.
UNWIND $rows AS row
MERGE (tie:Tie {project: row.project, point: row.point})
SET tie = row
WITH tie WHERE tie.subject IS NULL
DELETE tie
