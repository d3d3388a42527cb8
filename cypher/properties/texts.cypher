MATCH (property:Property)
USING INDEX property:Property(definition, lookup)
WHERE property.definition IN $definitions AND property.lookup IS NOT NULL
UNWIND [] + property.value AS text
WITH DISTINCT text
WHERE text IS :: STRING NOT NULL
RETURN collect(text) AS texts
