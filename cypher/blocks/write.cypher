UNWIND $blocks AS row
CREATE (block:Block)
SET block = row
