CREATE (token:Token)
SET token = $token
