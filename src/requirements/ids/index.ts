// From an IDS file to its specifications.

export type { ClassFacet, Facet, FacetOf, Ids, PartRelation, Requirement, Specification } from "./ids.js";
export { outlineOf } from "./ids.js";
export { Restriction, xsdNumberIn } from "./Restriction.js";
export { readIds } from "./readIds.js";
