// Requests under way can still read them; the sweep deletes them after a grace period.
MATCH (revision:Revision)
WHERE revision.key IN $keys AND revision.state = $state
SET revision.state = 'DISCARDED', revision.discardedAt = timestamp()
WITH revision
CALL (revision) { MATCH (revision)<-[held:HAS_REVISION]-() DELETE held }
RETURN count(revision) AS count
