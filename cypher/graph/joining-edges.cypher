CALL () {
  MATCH (from)-[edge:SAME_PLACE {project: $project}]->(to) RETURN from, edge, to
  UNION ALL
  MATCH (from)-[edge:SAME_ELEMENT {project: $project}]->(to) RETURN from, edge, to
  UNION ALL
  MATCH (from)-[edge:ALSO_CONTAINS {project: $project}]->(to) RETURN from, edge, to
  UNION ALL
  MATCH (from)-[edge:REACHES {project: $project}]->(to) RETURN from, edge, to
  UNION ALL
  MATCH (from)-[edge:LINKED_TO {project: $project}]->(to) RETURN from, edge, to
  UNION ALL
  MATCH (from)-[edge:ALSO_FLOWS_TO {project: $project}]->(to) RETURN from, edge, to
}
RETURN type(edge) AS type, properties(edge) AS properties,
  collect(toFloat(from.key)) AS sources, collect(toFloat(to.key)) AS targets
