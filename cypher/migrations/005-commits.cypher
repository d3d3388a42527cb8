CREATE CONSTRAINT head_project IF NOT EXISTS FOR (n:Head) REQUIRE n.project IS UNIQUE;
CREATE INDEX commit_number IF NOT EXISTS FOR (n:Commit) ON (n.project, n.number);
CREATE INDEX commit_time IF NOT EXISTS FOR (n:Commit) ON (n.project, n.time);
CREATE INDEX commit_entity IF NOT EXISTS FOR (n:CommitEntity) ON (n.project, n.key);
CREATE INDEX block_name IF NOT EXISTS FOR (n:Block) ON (n.name);
CREATE INDEX also_flows_to_project IF NOT EXISTS FOR ()-[e:ALSO_FLOWS_TO]-() ON (e.project);
CALL db.awaitIndexes(300);
