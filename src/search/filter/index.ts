// The filter tree, from the API's input or a selector, and value paths.

export { classFilter } from "./classFilter.js";
export { type EntityFilter, readFilter } from "./readFilter.js";
export {
  allOf,
  anyOf,
  everyTermOf,
  type Filter,
  isEverything,
  isNothing,
  isPlaceRelation,
  NOTHING,
  type PlaceRelation,
  type Selection,
  termsOf,
  withoutTemplates,
} from "./tree.js";
export { type Hop, type Leaf, parseValuePaths, type ValuePath } from "./valuePath.js";
