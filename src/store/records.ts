import type { EntityKey, RevisionKey } from "../base/index.js";
import type { Renames } from "../identity/index.js";
import type {
  EntityFacts,
  EntityKind,
  FileReadings,
  Finding,
  FlowDirection,
  Handover,
  LinkDirection,
  Links,
  LocationKind,
  MapConversion,
  MaterialLibrary,
} from "../model/index.js";
import type { SchemaVersion } from "../standard/index.js";

/** What reading a file tells of it. */
export interface RevisionContent {
  schema: string;
  version: SchemaVersion;
  authoringTool?: string;
  entityCount: number;
  /** FindingCount[] as JSON. */
  findingCounts: string;
  readerVersion: number;
  /** Whether its file has any shape or placement. The first reader did not look. */
  hasShapes?: boolean;
}

/** Where a revision came from; it stays the same when the revision is derived again. */
export interface RevisionOrigin {
  number: number;
  importedAt: string;
  fileName?: string;
  sha256: string;
  sourceBytes: number;
  /** IdCounts as JSON. Store format 1 did not count. */
  idCounts?: string;
}

export interface Revision extends RevisionContent, RevisionOrigin {
  key: RevisionKey;
  modelId: string;
  /** StoredGeometry as JSON, once it has been meshed. Nothing else of a revision is ever added later. */
  geometry?: string;
}

export const originOf = ({
  number,
  importedAt,
  fileName,
  sha256,
  sourceBytes,
  idCounts,
}: RevisionOrigin): RevisionOrigin => ({
  number,
  importedAt,
  fileName,
  sha256,
  sourceBytes,
  idCounts,
});

/** An entity as its node holds it. Links and sets are ordinals within the revision. */
export interface Entity extends EntityFacts, Links<number> {
  key: EntityKey;
  localId: string;
  sets?: number[];
  /** Set if some of its parts are no elements, which is rare enough to spare all others the test. */
  otherParts?: true;
  /** Set where it is shown with edits. Its asset record is then complete with what it borrows from its copies. */
  isEdited?: true;
}

/** Entities that agree in all of these share a `classKey`. */
export interface ClassEntry {
  kind: EntityKind;
  ifcClass: string;
  writtenClass: string;
  template: boolean;
  count: number;
}

/** Property nodes that agree in the first four of these share a `definition`. */
export interface PropertyDefinition {
  set: string;
  name: string;
  dataType?: string;
  /** Left out unless the values are numbers. */
  dimension?: string;
  /** How many entities have it, and how many nodes hold its values. */
  uses: number;
  nodes: number;
  /** Whether any value is a list of several, and whether any is not null. */
  lists: boolean;
  filled: boolean;
  /** Set if any value is a range or has members. */
  isNested?: true;
}

export interface StoredLocation {
  ordinal: number;
  localId: string;
  globalId: string;
  kind: LocationKind;
  name?: string;
  elevation?: number;
  parent?: number;
}

/** One item for each link. */
export interface StoredLinks {
  from: number[];
  to: number[];
  fromPort: number[];
  toPort: number[];
  direction: LinkDirection[];
  medium: (string | null)[];
}

export interface StoredOpenPort {
  port: number;
  element: number;
  direction?: FlowDirection;
  medium: string | null;
}

/** By ordinal; -1 where there is none. */
type OrdinalColumn = number[];
/** By ordinal; null where the list is empty. */
type ListColumn<Item = number> = (Item[] | null)[];
type TextColumn = (string | null)[];

/** What is stored beside a revision's graph, for work that needs one fact of every entity: sorts, sums, traces, diffs. */
export interface Blobs {
  classes: ClassEntry[];
  definitions: PropertyDefinition[];
  /** For each set, the definitions of its properties. */
  setDefinitions: number[][];
  renames: Renames;
  /** The ids of a GlobalId, where it is not itself the only one. */
  aliases: [globalId: string, localId: string][];
  /** From `labelsOf`. The first reader did not store them. */
  labels: [label: string, ordinal: number][];
  locations: StoredLocation[];
  /** What each location lists without containing it, parts included. */
  references: [location: number, members: number[]][];
  links: StoredLinks;
  openPorts: StoredOpenPort[];
  relationships: { roles: [ifcClass: string, role: string][]; list: [role: number, ...ordinals: number[]][][] };
  findings: Finding<number>[];
  library: MaterialLibrary;
  handover: Handover;
  map: { conversion?: MapConversion };
  [readings: `readings ${number}`]: FileReadings;

  id: string[];
  class: number[];
  /** Where each record is in the file. Only a revision that `hasShapes` is sure to have these. */
  instance: (number | null)[];
  line: number[];
  digest: number[];
  /** See `markOf`. */
  mark: number[];
  authorship: OrdinalColumn;
  material: OrdinalColumn;
  type: OrdinalColumn;
  parent: OrdinalColumn;
  container: OrdinalColumn;
  /** A location's parent, or the location that holds an element directly and not by way of a whole. */
  holder: OrdinalColumn;
  parts: ListColumn;
  ports: ListColumn;
  groups: ListColumn;
  sets: ListColumn;
  classification: ListColumn<string>;
  name: TextColumn;
  tag: TextColumn;
  predefinedType: TextColumn;
  manufacturer: TextColumn;
  installedOn: TextColumn;
  warrantyEndsOn: TextColumn;
}
