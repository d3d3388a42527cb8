CREATE CONSTRAINT settling_project IF NOT EXISTS FOR (n:Settling) REQUIRE n.project IS UNIQUE;
CREATE INDEX settlement_id IF NOT EXISTS FOR (n:Settlement) ON (n.id);
CREATE INDEX same_place_project IF NOT EXISTS FOR ()-[e:SAME_PLACE]-() ON (e.project);
CREATE INDEX same_element_project IF NOT EXISTS FOR ()-[e:SAME_ELEMENT]-() ON (e.project);
CREATE INDEX also_contains_project IF NOT EXISTS FOR ()-[e:ALSO_CONTAINS]-() ON (e.project);
CREATE INDEX reaches_project IF NOT EXISTS FOR ()-[e:REACHES]-() ON (e.project);
CREATE INDEX linked_to_project IF NOT EXISTS FOR ()-[e:LINKED_TO]-() ON (e.project);
CALL db.awaitIndexes(300);
