// A reservation only saves work: `append` alone keeps the log in order. With no `ms`, it is given up.
OPTIONAL MATCH (head:Head {project: $project})
SET head.lock = true
REMOVE head.lock
WITH head, head.reservedBy IS NULL OR head.reservedBy = $writer OR head.reservedUntil < timestamp() AS isFree
FOREACH (_ IN CASE WHEN isFree THEN [1] ELSE [] END |
  SET head.reservedBy = CASE WHEN $ms IS NOT NULL THEN $writer END, head.reservedUntil = timestamp() + $ms
)
RETURN isFree, EXISTS { MATCH (:Erasure {project: $project}) } AS isErasing
