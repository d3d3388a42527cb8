RETURN
  COLLECT { MATCH (:Model)-[:HAS_REVISION]->(revision) RETURN properties(revision) ORDER BY revision.key } AS revisions,
  COLLECT { MATCH (ids:LastingIds) RETURN properties(ids) } AS lastingIds,
  COLLECT { MATCH (link:AddedLink) RETURN properties(link) } AS links,
  COLLECT { MATCH (ruling:LocationRuling) RETURN properties(ruling) } AS rulings,
  COLLECT { MATCH (project:Project) WHERE project.editVersion > 0 RETURN project {.id, .editVersion} } AS edited,
  COLLECT { MATCH (project:Project)-[:HAS_REQUIREMENTS]->(set) RETURN set {project: project.id, .name, .outline, .bytes} } AS requirements,
  COLLECT { MATCH (token:Token) RETURN properties(token) } AS tokens,
  COLLECT { MATCH (tie:Tie) RETURN properties(tie) } AS ties,
  COLLECT { MATCH (webhook:Webhook) RETURN webhook {.id, .url, .secret, .project, .kinds, .after, .createdAt, .isGone} } AS webhooks,
  COLLECT { MATCH (event:ModelEvent) RETURN properties(event) ORDER BY event.number } AS events
