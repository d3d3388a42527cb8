import type { Json } from "../base/index.js";
import type { AssetRecord } from "./assetRecord.js";
import type { Origin, PropertySet } from "./property.js";

export type EntityKind =
  "Element" | "ElementType" | "Location" | "System" | "Group" | "Port" | "PerformanceHistory" | "OtherEntity";

export type LocationKind = "SITE" | "BUILDING" | "STOREY" | "SPACE" | "FACILITY" | "FACILITY_PART" | "OTHER";

/** The levels that an element names its place at, smallest first, each with its kind of location. */
export const PLACE_LEVELS = { space: "SPACE", storey: "STOREY", building: "BUILDING", site: "SITE" } as const;
export type PlaceLevel = keyof typeof PLACE_LEVELS;

export const isPlaceLevel = (name: unknown): name is PlaceLevel => Object.hasOwn(PLACE_LEVELS, String(name));

/** How a fact is known. */
export type FactBasis = "FILE" | "USER" | "GEOMETRY" | "PROPERTIES";

export type FlowDirection = "SOURCE" | "SINK" | "SOURCEANDSINK";

export interface Classification {
  system?: string;
  code?: string;
  name?: string;
  /** The codes that it falls under, the nearest first. */
  broader?: { code?: string; name?: string }[];
  origin: Origin;
}

export interface DocumentReference {
  identification?: string;
  name?: string;
  description?: string;
  purpose?: string;
  location?: string;
  origin: Origin;
}

export interface Material {
  name?: string;
  category?: string;
  sets: PropertySet[];
}

export interface MaterialDefinition {
  kind: "SINGLE" | "LAYERS" | "CONSTITUENTS" | "PROFILES" | "LIST";
  name?: string;
  /** `material` is an index among the revision's materials; `thickness` is in metres. */
  parts: { name?: string; category?: string; material?: number; thickness?: number; fraction?: number }[];
}

export interface MaterialLibrary {
  materials: Material[];
  definitions: MaterialDefinition[];
}

export const materialsIn = (library: MaterialLibrary, definition: number | undefined): Material[] =>
  library.definitions[definition ?? -1]?.parts.flatMap((part) => library.materials[part.material ?? -1] ?? []) ?? [];

/** What is true of an entity by itself. */
export interface EntityFacts {
  kind: EntityKind;
  globalId: string;
  ifcClass: string;
  writtenClass: string;
  template: boolean;
  name?: string;
  description?: string;
  tag?: string;
  longName?: string;
  predefinedType?: string;
  /** Plain attributes as written, less those that have a field above. */
  attributes?: Record<string, Json>;
  /** Those of them that are measures, in SI. */
  siAttributes?: Record<string, number>;
  locationKind?: LocationKind;
  flowDirection?: FlowDirection;
  systemType?: string;
  material?: { definition: number; origin: Origin };
  classifications?: Classification[];
  documents?: DocumentReference[];
  asset?: AssetRecord;
  /** Set for a valve that is shut, a breaker that is off, or plant that is out of service. */
  off?: true;
}

/** `parent` is also a port's owner. `host` is what it voids, fills, covers, controls or sticks to. */
export const SINGLE_LINKS = [
  "host",
  "type",
  "declaredBy",
  "parent",
  "container",
  "space",
  "storey",
  "building",
  "site",
] as const;
/** `parts` are all that it aggregates or nests, ports aside; `groups` are systems too; `alsoIn` are containers beyond the first. */
export const LIST_LINKS = [
  "parts",
  "ports",
  "connectedTo",
  "groups",
  "histories",
  "subjects",
  "serves",
  "alsoIn",
] as const;
export type SingleLink = (typeof SINGLE_LINKS)[number];
export type ListLink = (typeof LIST_LINKS)[number];

/** What a relationship with no field of its own says of an entity. */
export type RelatedAs = "referencedIn" | "bounds" | "covers" | "controls" | "joinedTo" | "assignedTo" | "follows";

/** How an entity leads to others of its model. Empty lists are left out. */
export type Links<Target> = { [Link in SingleLink]?: Target } & { [Link in ListLink]?: Target[] } & {
  related?: { [Kind in RelatedAs]?: Target[] };
};

const FIELD_ATTRIBUTES = {
  GlobalId: "globalId",
  Name: "name",
  Description: "description",
  Tag: "tag",
  LongName: "longName",
} as const;

/** The field that holds an IFC attribute, for the few that have one. */
export const fieldOfAttribute = (name: string) =>
  Object.hasOwn(FIELD_ATTRIBUTES, name) ? FIELD_ATTRIBUTES[name as keyof typeof FIELD_ATTRIBUTES] : undefined;

export function allAttributes(entity: EntityFacts): Record<string, Json> {
  const fields = Object.entries(FIELD_ATTRIBUTES).flatMap(([name, field]) =>
    entity[field] === undefined ? [] : [[name, entity[field]]],
  );
  return { ...Object.fromEntries(fields), ...entity.attributes };
}

/** One of `allAttributes`. */
export function attributeOf(entity: EntityFacts, name: string): Json | undefined {
  if (entity.attributes && Object.hasOwn(entity.attributes, name)) return entity.attributes[name];
  const field = fieldOfAttribute(name);
  return field && entity[field];
}

/** How messages name an entity: `IfcFan "CT-1-F1"`. */
export const labelOf = ({ ifcClass, name, globalId }: EntityFacts): string =>
  `${ifcClass} ${name ? JSON.stringify(name.slice(0, 120)) : globalId.slice(0, 60)}`;
