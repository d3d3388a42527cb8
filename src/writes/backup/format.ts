// A backup is a zip archive: a manifest, and then files with one JSON value on each line.

import { sumOf } from "../../base/index.js";
import type { SeriesName } from "../../model/index.js";
import type { Unit } from "../../standard/index.js";
import type { Head, Project, StoredIds, Tie, Token, Webhook } from "../../store/index.js";

export const BACKUP_FORMAT = 4;
export const MANIFEST = "plenum-backup.json";
export const READINGS = "readings.ndjson";
/** A BlockRow, a LoggedCommit and a ModelEvent on each line. */
export const [BLOCKS, COMMITS, EVENTS] = ["blocks.ndjson", "commits.ndjson", "events.ndjson"];

export interface EveryManifest {
  format: number;
  createdAt: string;
  tokens: Token[];
  /** Formats 1 and 2 have neither of these. */
  ties?: Tie[];
  webhooks?: Webhook[];
}

export interface Manifest extends EveryManifest {
  heads: (Head & { announced: number })[];
  lastingIds: StoredIds[];
  lastEvent: number;
  /** The last key that a model or a file was given. */
  lastKey: number;
}

/** One line of the readings. A later line wins an instant. */
export interface ReadingsLine extends SeriesName {
  unit: Unit | null;
  source?: string;
  times: number[];
  values: number[];
}

/** For telling the user what a backup holds. */
export interface BackupContents {
  projects: number;
  models: number;
  commits: number;
  tokens: number;
}

export function contentsOfBackup(projects: Project[], tokens: Token[]): BackupContents {
  const models = sumOf(projects, ({ revisions }) => revisions.length);
  const commits = sumOf(projects, ({ commit }) => commit.number);
  return { projects: projects.length, models, commits, tokens: tokens.length };
}
