MATCH (entity:Entity)
USING INDEX entity:Entity(classKey)
WHERE entity.classKey IN $classKeys
UNWIND [] + coalesce(entity['file.' + $field], entity[$field]) AS text
WITH DISTINCT text
WHERE text IS :: STRING NOT NULL
RETURN collect(text) AS texts
