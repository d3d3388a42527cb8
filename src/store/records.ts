// What is stored of a project, as JSON. Stores and backups hold these, so their layout is part of both formats.

import type { EntityKey, Limits, RevisionKey } from "../base/index.js";
import type { IdCounts, IdentityOverride } from "../identity/index.js";
import type { Axes, BodyGroup, Box, EntityFacts, FindingCount, Links } from "../model/index.js";
import type { SchemaVersion } from "../standard/index.js";

/** The name of a record's pack within its project, and then one digit for its line. */
export type RecordName = string;

/** What reading a file tells of it. */
export interface RevisionContent {
  schema: string;
  version: SchemaVersion;
  authoringTool?: string;
  entityCount: number;
  findingCounts: FindingCount[];
  readerVersion: number;
  /** Whether its file has any shape or placement. */
  hasShapes: boolean;
  /** How many ordinals its model has given out, to entities that it no longer holds too. */
  size: number;
  /** How the names of its blocks start. */
  prefix: string;
  /** The block that lists its columns. */
  table: string;
}

/** Where a revision came from; it stays the same when the source is read again. */
export interface RevisionOrigin {
  number: number;
  importedAt: string;
  fileName?: string;
  sha256: string;
  sourceBytes: number;
  /** Store format 1 did not count. */
  idCounts?: IdCounts;
}

/** What meshing a revision came to. */
export interface StoredGeometry {
  state: "READY" | "PARTIAL" | "NONE" | "FAILED";
  /** In the names of its blocks, which keeps them apart from those of a run that was cut short. */
  run: string;
  /** How many packs of bodies each group has. */
  packs: Record<BodyGroup, number>;
  failedBodies: number;
  /** Around most of its bodies. */
  extent?: Box;
  /** With the limits that it failed under. */
  failure?: { message: string } & Pick<Limits, "geometryMemoryMb" | "geometrySeconds">;
}

export interface Revision extends RevisionContent, RevisionOrigin {
  modelId: string;
  /** Its `modelKey` where it is read as the building shows it, and its `fileKey` where it is read as its file states it. */
  key: RevisionKey;
  modelKey: RevisionKey;
  fileKey: RevisionKey;
  /** Counts from 0, and rises when a deleted model is imported again, whose revisions then count from 1. */
  generation: number;
  geometry?: StoredGeometry;
}

/** With the number of the commit in which it ceased to be current. */
export interface FormerRevision extends Revision {
  endedIn: number;
}

export interface ModelFacts {
  /** The current one, or the last if the model is deleted. */
  revision: Revision;
  isDeleted?: true;
}

/** Each text but the name is the name of a block. */
export interface RequirementSet {
  name: string;
  file: string;
  outline: string;
  verdicts?: string;
}

/** How a project's models stand to each other in space. */
export interface Alignment {
  /** By model id: how its axes stand in the project's, where they differ. */
  axes: Record<string, Axes>;
  /** By model id: the message of its FAR_FROM_PROJECT. */
  strays: Record<string, string>;
}

/** Where a history starts that was pruned, or that began with an upgrade. */
export interface HistoryStart {
  number: number;
  at: string;
  /** The files of the revisions that were pruned. */
  prunedFiles: RevisionKey[];
}

/** What is small enough to come with every snapshot. All else is in columns. */
export interface ProjectFacts {
  /** In order of entity id. A deleted model stays, since its ids and what hangs on them do. */
  models: ModelFacts[];
  /** By name. */
  requirements: RequirementSet[];
  alignment?: Alignment;
  /** The block of the links that inference found. */
  foundLinks?: string;
  historyStart?: HistoryStart;
}

export type CommitKind = "IMPORT" | "DELETE" | "EDIT" | "INFERENCE" | "UNDO" | "PRUNE";

/** Numbers repeat after a restore or an erasure, so caches and cursors go by the random id. */
export interface CommitName {
  number: number;
  id: string;
}

/** What a commit can change, as far as settling and the caches tell it apart. */
export type Aspect =
  /** The current revisions, or their geometry. */
  | "models"
  /** The links and matches that people made. */
  | "joins"
  /** Anything that inference reads. */
  | "inputs"
  /** Anything that requirements are checked on, or the requirements. */
  | "values"
  /** What inference or a check found. */
  | "results";

/** Background work is up to date if it has the present version, and read a commit no older than the last change. */
export interface WorkDone {
  version: number;
  commit: number;
}

export interface Commit extends CommitName {
  project: string;
  kind: CommitKind;
  at: string;
  by?: string;
  note?: string;
  /** The id of the project's first commit. */
  origin: string;
  /** The block that holds the ProjectFacts. */
  facts: string;
  /** The last commit that wrote all columns out, the block that lists them, and how many cells have changed since. */
  checkpoint: { number: number; table?: string; cells: number };
  lastChange: Record<Aspect, CommitName>;
  inferred?: WorkDone;
  checked?: WorkDone;
  editCount: number;
  /** The entities that it changed, or the block that lists them. */
  keys: EntityKey[] | string;
  /** Of an UNDO: the commit that it takes back. */
  undoes?: CommitName;
  /** Of a change of id: the one that takes it back. */
  identityUndo?: IdentityOverride;
}

/** A project as one commit left it. */
export interface Project {
  id: string;
  commit: Commit;
  facts: ProjectFacts;
  /** Each model's current revision, in order of entity id. */
  revisions: Revision[];
  /** The number of the commit that the graph shows. */
  graphCommit: number;
}

export const projectAt = (commit: Commit, facts: ProjectFacts, graphCommit = commit.number): Project => ({
  id: commit.project,
  commit,
  facts,
  revisions: facts.models.flatMap(({ revision, isDeleted }) => (isDeleted ? [] : [revision])),
  graphCommit,
});

/** Before its first commit. */
export function emptyProject(project: string): Project {
  const none = { number: 0, id: "" };
  const lastChange = { models: none, joins: none, inputs: none, values: none, results: none };
  const start = { at: new Date(0).toISOString(), origin: "", facts: "", checkpoint: { number: 0, cells: 0 } };
  const commit: Commit = { ...none, ...start, project, kind: "DELETE", lastChange, editCount: 0, keys: [] };
  return projectAt(commit, { models: [], requirements: [] });
}

/** One version of an entity, as its record holds it. Links are ordinals within its model. */
export interface EntityVersion extends EntityFacts, Links<number> {
  localId: string;
  sets?: RecordName[];
  /** Set if some of its parts are no elements, which is rare enough to spare all others the test. */
  otherParts?: true;
  /** Set for a part that is where it is only because its whole is. */
  inheritsContainer?: true;
  /** Set if an edit reaches it. */
  isEdited?: true;
  /** Only in a version that no file states: its cells that differ from the file's. */
  overrides?: Record<string, unknown>;
}

export interface Entity extends EntityVersion {
  key: EntityKey;
}

/** A link that a person added, or rejected. */
export interface AddedLink {
  from: string;
  to: string;
  medium?: string | null;
  /** Set where a person said that the two are not joined, whatever inference finds. */
  rejected?: boolean;
}

/** A person's word on whether two locations are one place. `a` is the lower id. */
export interface PlaceMatch {
  a: string;
  b: string;
  same: boolean;
}
