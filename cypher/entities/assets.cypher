// The asset records that say anything at all.
UNWIND $keys AS key
MATCH (entity:Entity {key: key})
USING INDEX entity:Entity(key)
WITH key, [field IN $fields | nullIf(coalesce(entity['file.' + field], entity[field]), [])] AS values
WHERE any(value IN values WHERE value <> false)
RETURN key, values
