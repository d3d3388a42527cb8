RETURN
  COLLECT {
    UNWIND $sets AS key MATCH (set:PropertySet {key: key}) USING INDEX set:PropertySet(key) RETURN key
  } + COLLECT {
    UNWIND $properties AS key MATCH (property:Property {key: key}) USING INDEX property:Property(key) RETURN key
  } AS keys
