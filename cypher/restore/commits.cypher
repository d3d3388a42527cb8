UNWIND $rows AS each
CREATE (commit:Commit)
SET commit = each.row
FOREACH (key IN each.keys | CREATE (:CommitEntity {project: commit.project, key: key, number: commit.number}))
