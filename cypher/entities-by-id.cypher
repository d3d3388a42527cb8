UNWIND $wanted AS wanted
MATCH (entity:Entity {id: wanted[0], revision: wanted[1]})
USING INDEX entity:Entity(id, revision)
RETURN collect(entity.record) AS records
