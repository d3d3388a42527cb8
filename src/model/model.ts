import type { Unit } from "../standard/index.js";
import type { EntityFacts, Links } from "./entity.js";
import type { PropertyFact, PropertySet } from "./property.js";

/** A set as the file states it, before merging. */
export interface StatedSet {
  /** Equal sets share one object and one serial. */
  serial: number;
  name: string;
  quantities: boolean;
  methodOfMeasurement?: string;
  facts: PropertyFact[];
  /** It keeps its values in attributes, and goes by its class. */
  isPredefined: boolean;
}

/** An IfcObjectDefinition with every IFC rule resolved. */
export interface FileEntity extends EntityFacts, Links<FileEntity> {
  /** Its place in `FileModel.entities`, until an import gives it its lasting one. */
  ordinal: number;
  line: number;
  /** The 12 of `#12`; NaN where the file uses that number twice. */
  instance: number;
  /** True for a part that is where it is only because its whole is. */
  inheritsContainer: boolean;
  /** In file order. */
  ownSets: StatedSet[];
  /** Merged, by name. */
  sets: PropertySet[];
  /** Among `Handover.authorships`. */
  authorship?: number;
}

export type LinkDirection = "DIRECTED" | "UNDIRECTED" | "CONFLICTING";

export interface FileFlowLink {
  from: FileEntity;
  to: FileEntity;
  fromPort: FileEntity;
  toPort: FileEntity;
  direction: LinkDirection;
  medium: string | null;
}

export interface FileOpenPort {
  port: FileEntity;
  element: FileEntity;
  medium: string | null;
}

/** An IfcRelationship, with those of its attributes that hold entities. */
export interface FileRelationship {
  ifcClass: string;
  /** One list, shared by all that have the same roles. */
  roles: readonly string[];
  /** By role. A single entity has no list, which in a large model would outweigh it. */
  sides: (FileEntity | FileEntity[])[];
}

export type Side = [role: string, entities: FileEntity[]];

export const sidesOf = ({ roles, sides }: FileRelationship): Side[] =>
  sides.map((side, i) => [roles[i] as string, Array.isArray(side) ? side : [side]]);

export interface Contact {
  email?: string;
  company?: string;
  role?: string;
  phone?: string;
  department?: string;
  organizationCode?: string;
  givenName?: string;
  familyName?: string;
  street?: string;
  postalBox?: string;
  town?: string;
  region?: string;
  postalCode?: string;
  country?: string;
}

/** What only a handover needs. */
export interface Handover {
  contacts: Contact[];
  /** `contact` is an index among the contacts, `at` in seconds since 1970. */
  authorships: { contact?: number; at?: number; application?: string }[];
  currency?: string;
  /** Metres and square metres in the project's units, for sizes that are written as bare numbers. */
  lengthFactor: number;
  areaFactor: number;
  /** The project's, by their IfcUnitEnum or IfcDerivedUnitEnum value. */
  units?: Record<string, Unit>;
}
