// One that was discarded counts while the sweep is sure to leave it alone.
MATCH (revision:Revision)
WHERE revision.modelId IN $modelIds AND revision.number IS NOT NULL
  AND (revision.state = 'PUBLISHED' OR revision.state = 'DISCARDED' AND revision.discardedAt > timestamp() - $grace / 2)
RETURN properties(revision) AS revision
ORDER BY revision.key DESC
