import type { Renames } from "../../identity/index.js";
import type { EditBatch, SeriesName } from "../../model/index.js";
import type { Unit } from "../../standard/index.js";
import type {
  AddedLink,
  LocationRuling,
  ModelEvent,
  RequirementFile,
  RevisionOrigin,
  StoredIds,
  Tie,
  Token,
  Webhook,
} from "../../store/index.js";

// A backup is a zip archive of what cannot be derived again: the manifest, each source file once, the readings and the edits.

export const BACKUP_FORMAT = 3;
export const MANIFEST = "plenum-backup.json";
export const READINGS = "readings.ndjson";
export const EDITS = "edits.ndjson";
export const sourceEntry = (sha256: string): string => `sources/${sha256}`;

export interface Manifest {
  format: number;
  createdAt: string;
  /** Oldest first. */
  revisions: (RevisionOrigin & { modelId: string; renames: Renames })[];
  lastingIds: StoredIds[];
  links: AddedLink[];
  rulings: LocationRuling[];
  /** The projects that have edits, each with the number of its batches. Format 1 has none. */
  edited?: { id: string; editVersion: number }[];
  tokens: Token[];
  /** Formats 1 and 2 have none of these three. */
  requirements?: RequirementFile[];
  ties?: Tie[];
  webhooks?: Webhook[];
  events: ModelEvent[];
}

/** One line of the readings. A later line wins an instant. */
export interface ReadingsLine extends SeriesName {
  unit: Unit | null;
  source?: string;
  times: number[];
  values: number[];
}

/** One line of the edits. */
export interface EditsLine {
  project: string;
  number: number;
  batch: EditBatch;
}
