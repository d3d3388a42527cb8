// It stays, so that revoking the last token does not open the server.
MATCH (token:Token {id: $id})
SET token.revokedAt = coalesce(token.revokedAt, $at)
RETURN count(token) AS count
