MATCH (block:Block)
USING INDEX block:Block(name)
WHERE block.name > $after AND block.name < $before
RETURN block.name AS name, block.length AS length
ORDER BY block.name
LIMIT 5000
