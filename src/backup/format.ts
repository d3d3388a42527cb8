import type { Renames } from "../revisions/lastingIds.js";
import type { AddedLink, LocationRuling } from "../store/additions.js";
import type { ModelEvent } from "../store/events.js";
import type { RevisionOrigin } from "../store/records.js";
import type { SeriesName } from "../store/series.js";
import type { Token } from "../store/tokens.js";
import type { Unit } from "../units/unit.js";

// A backup is a zip archive of what cannot be derived again: the manifest, each source file once, and the readings.

export const BACKUP_FORMAT = 1;
export const MANIFEST = "plenum-backup.json";
export const READINGS = "readings.ndjson";
export const sourceEntry = (sha256: string): string => `sources/${sha256}`;

export interface Manifest {
  format: number;
  createdAt: string;
  /** Oldest first. */
  revisions: (RevisionOrigin & { modelId: string; renames: Renames })[];
  /** `renames` is JSON. */
  lastingIds: { modelId: string; renames: string }[];
  links: AddedLink[];
  rulings: LocationRuling[];
  tokens: Token[];
  events: ModelEvent[];
}

/** One line of the readings. */
export interface ReadingsLine extends SeriesName {
  unit: Unit | null;
  times: number[];
  values: number[];
}
