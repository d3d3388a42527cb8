// A misspelt class matches nothing, which an optional specification takes for a pass. These say so.

import { once, quoted, unique } from "../../base/index.js";
import { allClasses, classInAnyVersion, dataTypeNamed } from "../../standard/index.js";
import type { Facet, Specification } from "./ids.js";

const MAX_WARNINGS = 50;

const knownAttributes = once((_: "all") => new Set(allClasses().flatMap(({ positions }) => [...positions.keys()])));

function doubtsOfFacet(facet: Facet): string[] {
  if (facet.is === "partOf") return doubtsOfFacet(facet.whole);
  if (facet.is === "property")
    return facet.dataType && !dataTypeNamed(facet.dataType) && !facet.dataType.endsWith("ENUM")
      ? [`names the data type ${quoted(facet.dataType)}, which IFC does not have`]
      : [];
  if (facet.is !== "entity" && facet.is !== "attribute") return [];
  return (facet.name.terms.choices ?? []).flatMap((name) => {
    if (facet.is === "attribute")
      return knownAttributes("all").has(name) ? [] : `names the attribute ${quoted(name)}, which no class has`;
    if (!classInAnyVersion(name)) return `names the class ${quoted(name)}, which IFC does not have`;
    return name === name.toUpperCase() ? [] : `names the class ${quoted(name)}, which matches only in capitals`;
  });
}

export function warningsOf(specifications: Specification[]): string[] {
  const warnings = specifications.flatMap(({ name, line, cardinality, applicability, requirements }) => {
    const doubts = [...applicability, ...requirements.map(({ facet }) => facet)].flatMap(doubtsOfFacet);
    if (!applicability.length) doubts.push("has an empty applicability, and so applies to nothing");
    if (cardinality === "prohibited" && requirements.length)
      doubts.push("prohibits what it applies to, so its requirements are not checked");
    return unique(doubts).map((doubt) => `Line ${line}: ${quoted(name)} ${doubt}.`);
  });
  return warnings.slice(0, MAX_WARNINGS);
}
