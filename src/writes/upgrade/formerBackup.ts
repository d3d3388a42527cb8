import type { ModelEvent, Run } from "../../store/index.js";
import { storeCommit } from "../commits/index.js";
import { type Adoption, adopt } from "./adopt.js";
import type { EditBatch, FormerLists } from "./formerFormat.js";

// Backups of formats 1 to 3 held each source file once, and the edits. All else was worked out again.

export interface FormerManifest extends FormerLists {
  /** The projects that have edits. Format 1 has none. */
  edited?: { id: string }[];
  events: ModelEvent[];
}

/** `{ project, batch }` on each line. */
const EDITS = "edits.ndjson";
const sourceEntry = (sha256: string) => `sources/${sha256}`;

export const entriesOfFormer = ({ edited, revisions }: FormerManifest): string[] => [
  ...(edited?.length ? [EDITS] : []),
  ...revisions.map(({ sha256 }) => sourceEntry(sha256)),
];

interface Archive {
  bytesOf(entry: string): AsyncIterable<Buffer>;
  linesOf<Line>(entry: string): AsyncIterable<Line>;
}

/** Writes all that is large, and gives the step that makes it visible. */
export async function adoptBackup(adoption: Adoption, manifest: FormerManifest, archive: Archive) {
  const commits = await adopt(adoption, {
    ...manifest,
    sourceOf: ({ sha256 }) => archive.bytesOf(sourceEntry(sha256)),
    async *editBatches() {
      if (manifest.edited?.length) yield* archive.linesOf<{ project: string; batch: EditBatch }>(EDITS);
    },
  });
  return {
    projects: commits.map(({ project }) => project),
    events: manifest.events,
    async finish(run: Run) {
      for (const commit of commits) await storeCommit(run, commit);
      await run("restore/finish", { heads: [], lastEvent: manifest.events.at(-1)?.number ?? 0 });
    },
  };
}
