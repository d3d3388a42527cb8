// An update that was cut short is done again first, to the same commit.
MATCH (head:Head {project: $project})
WITH head, head.graphTarget > head.graphCommit AS isRetry
SET head.graphTarget = CASE WHEN isRetry THEN head.graphTarget ELSE $target END
RETURN head.graphCommit AS from, head.graphTarget AS to, isRetry
