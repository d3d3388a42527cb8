MATCH (node:Revision {key: $key, state: 'DISCARDED'})
DETACH DELETE node
