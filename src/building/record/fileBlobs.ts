// What is kept of a file beside its columns. Each is one block of JSON, and names entities by their ordinals.

import type { Renames } from "../../identity/index.js";
import type {
  BodyGroup,
  FileReadings,
  Finding,
  FlowDirection,
  Handover,
  LinkDirection,
  LocationKind,
  MapConversion,
  MaterialLibrary,
  Outline,
  ShapeFacts,
} from "../../model/index.js";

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

export interface FileBlobs {
  renames: Renames;
  /** In order of id. */
  locations: StoredLocation[];
  /** What each location lists without containing it, parts included. */
  references: [location: number, members: number[]][];
  links: StoredLinks;
  openPorts: { port: number; element: number; direction?: FlowDirection; medium: string | null }[];
  relationships: { roles: [ifcClass: string, role: string][]; list: [role: number, ...ordinals: number[]][][] };
  /** The relationships that no link of an entity shows, from their relating side. A null role stands for hosting. */
  relatedEdges: [ifcClass: string, role: string | null, from: number, to: number[]][];
  findings: Finding<number>[];
  /** It only grows from one revision to the next, so that an entity which is the same names the same material. */
  library: MaterialLibrary;
  handover: Handover;
  map: { conversion?: MapConversion };
  [readings: `readings ${number}`]: FileReadings;

  /** These three go by ordinal, and differ in every export. */
  instance: (number | null)[];
  line: number[];
  authorship: number[];
}

type ByOrdinal<Name extends keyof ShapeFacts> = (NonNullable<ShapeFacts[Name]> | null)[];

/** Stored unless meshing FAILED. */
export interface GeometryBlobs {
  boxes: ByOrdinal<"box">;
  origins: ByOrdinal<"origin">;
  areas: ByOrdinal<"area">;
  floors: ByOrdinal<"floor">;
  footprints: ByOrdinal<"footprint">;
  probes: ByOrdinal<"probes">;
  cuts: { storey: number; ordinal: number; outline: Outline }[];
  findings: Finding<number>[];
}

export const geometryBlobName = (run: string, name: string): string => `geometry ${run} ${name}`;

export const bodyPackName = (run: string, group: BodyGroup, index: number): string =>
  geometryBlobName(run, `${group} ${index}`);
