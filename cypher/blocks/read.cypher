UNWIND $names AS name
MATCH (block:Block {name: name})
USING INDEX block:Block(name)
RETURN name, block.bytes AS bytes, block.parts AS parts
