// The entities with a property that holds a time series. Most files have none, which their blobs tell at once.
MATCH (blob:Blob)
USING INDEX blob:Blob(revision, name)
WHERE blob.revision = $revision AND blob.name STARTS WITH 'readings '
WITH blob LIMIT 1
MATCH (property:Property)
USING INDEX property:Property(definition, lookup)
WHERE property.definition >= $first AND property.definition < $end AND property.lookup IS NOT NULL
  AND property.record CONTAINS '"series":{'
MATCH (property)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET|HAS_FILE_SET]-(entity)
RETURN DISTINCT entity.key AS key
