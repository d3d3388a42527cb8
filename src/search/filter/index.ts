// The filter tree, from the API's input or a selector, and value paths.

export { classFilter } from "./classFilter.js";
export { type EntityFilter, readFilter } from "./readFilter.js";
export type { EdgeRelation, Filter, PlaceRelation, Selection } from "./tree.js";
export {
  allOf,
  anyOf,
  everyTermOf,
  isEverything,
  isNothing,
  isPlaceRelation,
  NOTHING,
  termsOf,
  withoutTemplates,
} from "./tree.js";
export { type Hop, type Leaf, parseValuePaths, type ValuePath } from "./valuePath.js";
