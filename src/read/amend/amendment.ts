import type { PropertySet, TextAttribute } from "../../model/index.js";

/** How one entity is to differ from what its file states. */
export interface Amendment {
  /** Its lasting id, for the report. */
  id: string;
  /** The 12 of `#12`. */
  instance: number;
  texts: [TextAttribute, string | null][];
  /** Given where either differs. */
  kind?: { ifcClass: string; predefinedType: string | null; isNewClass: boolean };
  /** The instance of the location that is to hold it. */
  container?: number;
  sets: PropertySet[];
}

/** An edit that the file cannot hold. */
export interface Unwritten {
  id: string;
  path: string;
  reason: string;
}

export type ReportUnwritten = (path: string, reason: string) => void;
