RETURN
  COLLECT { MATCH (:Model)-[:HAS_REVISION]->(revision) RETURN properties(revision) ORDER BY revision.modelId, revision.number } AS revisions,
  COLLECT { MATCH (ids:LastingIds) RETURN properties(ids) } AS lastingIds,
  COLLECT { MATCH (link:AddedLink) RETURN properties(link) } AS links,
  COLLECT { MATCH (ruling:LocationRuling) RETURN properties(ruling) } AS rulings,
  COLLECT { MATCH (project:Project) RETURN properties(project) } AS projects,
  COLLECT { MATCH (project:Project)-[:HAS_REQUIREMENTS]->(set) RETURN set {project: project.id, .name, .outline, .bytes} } AS requirements
