MATCH (draft:Draft {prefix: $prefix})
DELETE draft
