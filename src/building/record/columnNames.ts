// Which columns there are, and what a cell of each holds. A cell that was never written is null, or -1 for a link.

import type { EntityKey } from "../../base/index.js";
import type { ComparedValue, EditState, EntityKind, FactBasis, Origin, Scalar } from "../../model/index.js";
import type { AddedLink, FormerRevision, PlaceMatch, RecordName, Revision } from "../../store/index.js";

/** Entities that agree in all of these share one object. */
export interface ClassEntry {
  kind: EntityKind;
  ifcClass: string;
  writtenClass: string;
  template: boolean;
}

/** A template is part of a type, and stands nowhere. */
export const isInstalled = (entry: ClassEntry | null | undefined): boolean =>
  entry?.kind === "Element" && !entry.template;

/** A property's value, with what decides between several of one name. */
export interface PropertyCell extends ComparedValue {
  /** Left out for OWN. */
  origin?: Origin;
  qualifier?: string;
}

/** The properties of a set, without their values. */
export type SetLayout = [name: string, dataType: string | null, dimension: string | null][];

/** The room that inference found, how, and the rooms that the element passes or joins. */
export type RoomsCell = [room: EntityKey | null, basis: FactBasis | null, spaces: EntityKey[]];

/** A model's columns, by ordinal. */
export interface EntityCells {
  /** The local id. It stays when the entity goes. */
  id: string;
  /** Only where it is not the id. */
  globalId: string | null;
  /** Null for an entity that is not there. */
  version: RecordName | null;
  class: ClassEntry | null;
  /** Over all that the file writes of it. Equal hashes mean that an import has nothing to do. */
  hash: string | null;
  /** Over what it means, whatever the units. */
  digest: number | null;
  type: number;
  parent: number;
  container: number;
  /** A location's parent, or the location that holds an element directly and not by way of a whole. */
  holder: number;
  material: number;
  parts: number[] | null;
  ports: number[] | null;
  groups: number[] | null;
  classification: string[] | null;
  labels: string[] | null;
  search: string | null;
  hasSeries: true | null;
  /** One of `fieldsOfNode`. */
  [field: `field ${string}`]: Scalar | Scalar[] | null;
  /** Named by `propertyColumnName`. Several, where sets of one name have qualifiers. */
  [property: `property ${string}` | `member ${string}`]: PropertyCell[] | null;
  [set: `set ${string}`]: SetLayout | null;

  // No file has these.
  /** The id of the room that a person put it in; false where they said that it is in none. */
  room: string | false | null;
  foundRooms: RoomsCell | null;
  /** The edits in force that were made on it, oldest first. They stay when the entity goes. */
  edits: RecordName[] | null;
  /** The number of the last commit after which an asset system must read it again. */
  changedIn: number | null;
}

export type ColumnName = keyof EntityCells;

/** A project's own columns. They are lists that grow at the end, with null where an item was taken out. */
export interface ProjectCells {
  links: AddedLink;
  matches: PlaceMatch;
  formerRevisions: FormerRevision;
  /** These three go by an edit's number. */
  editRecords: RecordName;
  editStates: EditState;
  editEntities: EntityKey;
}

const SINGLE_LINK_COLUMNS = new Set<string>(["type", "parent", "container", "holder", "material"]);

export const emptyCellOf = (name: string): -1 | null => (SINGLE_LINK_COLUMNS.has(name) ? -1 : null);

/** What a model's column is called in its project's table. */
export const nameInProject = ({ modelKey }: Pick<Revision, "modelKey">, name: string): string => `${modelKey} ${name}`;

export interface PropertyName {
  /** A member is inside a complex property or a range, and goes by its path. */
  is: "property" | "member";
  set: string;
  name: string;
}

export const propertyColumnName = ({ is, set, name }: PropertyName) => `${is} ${JSON.stringify([set, name])}` as const;

export function propertyOfColumn(column: string): PropertyName | undefined {
  const is = (["property", "member"] as const).find((start) => column.startsWith(`${start} `));
  if (!is) return undefined;
  const [set, name] = JSON.parse(column.slice(is.length));
  return { is, set, name };
}

export const areEqualCells = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === "object" && typeof b === "object" && JSON.stringify(a) === JSON.stringify(b));
