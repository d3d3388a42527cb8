// A project's models as one building: the only source of a value, a place and a link.

export { Caches } from "./Caches.js";
export {
  acrossRevisions,
  type ByKey,
  incoming,
  inIdOrder,
  kindsIn,
  type LinkColumn,
  outgoing,
  revisionsAmong,
} from "./columns.js";
export { definitionsNamed, type PropertyRef, propertyColumn } from "./definitions.js";
export { entityNamed } from "./entityNamed.js";
export { type FieldValue, type FieldValues, fieldValues, type ListField } from "./fieldValues.js";
export { findingsIn, findingsOf } from "./findings.js";
export { placesOf } from "./Places.js";
export { additionsOf, type ProjectView, sharedElements, viewOf, viewsOf } from "./ProjectView.js";
export { type Entity, keysIn, Reader, type Store } from "./Reader.js";
export { type Relationship, relationshipsOf } from "./relationships.js";
