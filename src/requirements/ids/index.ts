// From an IDS file to its specifications.
export {
  type ClassFacet,
  type Facet,
  type FacetOf,
  type Ids,
  outlineOf,
  type PartRelation,
  type Requirement,
  type Specification,
} from "./ids.js";
export { Restriction, xsdNumberIn } from "./Restriction.js";
export { readIds } from "./readIds.js";
