// What earlier releases kept of a store, in its nodes and in its backups alike.

import type { ProjectView } from "../../building/index.js";
import { idPartOf, type Renames } from "../../identity/index.js";
import { type Correction, type Edit, type EditState, pathOfTarget, type Signature } from "../../model/index.js";
import type { AddedLink, PlaceMatch, Revision, RevisionOrigin, StoredGeometry } from "../../store/index.js";
import { packLedger, unpackLedger } from "../../store/index.js";
import { editIn, type Inferred } from "../commits/index.js";

export interface FormerRevisionRow extends Omit<RevisionOrigin, "idCounts"> {
  modelId: string;
  /** IdCounts as JSON. */
  idCounts?: string;
  renames: Renames;
}

/** Store format 1 wrote `renames` only: those of all the model's imports, as JSON. */
export interface FormerIds {
  modelId: string;
  ledger?: string;
  renames?: string;
}

/** What one transaction changed. A project's edits are numbered from 0, through all of its batches. */
export interface EditBatch extends Signature {
  corrections: (Correction & { digest?: number })[];
  /** Of earlier edits. */
  states: [edit: number, state: EditState][];
}

export interface FormerLists<Row extends FormerRevisionRow = FormerRevisionRow> {
  revisions: Row[];
  lastingIds: FormerIds[];
  links: AddedLink[];
  rulings: PlaceMatch[];
  /** `outline` is JSON, and `bytes` base64. */
  requirements?: { project: string; name: string; outline: string; bytes: string }[];
}

export interface FormerStore<Row extends FormerRevisionRow = FormerRevisionRow> extends FormerLists<Row> {
  /** Each project's in order. */
  editBatches(): AsyncIterable<{ project: string; batch: EditBatch }>;
  sourceOf(revision: Row): AsyncIterable<Buffer>;
  /** A store also has what settling made, which saves doing that again. */
  carryGeometry?(old: Row, revision: Revision): Promise<StoredGeometry | undefined>;
  inferredOf?(state: ProjectView): Promise<Inferred | undefined>;
}

/** By project: each edit in its last state. */
export async function formerEditsOf(former: Pick<FormerStore, "editBatches">): Promise<Map<string, Edit[]>> {
  const byProject = new Map<string, Edit[]>();
  for await (const { project, batch } of former.editBatches()) {
    const { corrections, states, ...made } = batch;
    const edits = byProject.get(project) ?? [];
    byProject.set(project, edits);
    for (const [number, state] of states) edits[number] = editIn(edits[number] as Edit, state, made);
    for (const { digest: _, ...correction } of corrections)
      edits.push({ ...correction, number: edits.length, path: pathOfTarget(correction.target), made, state: "ACTIVE" });
  }
  return byProject;
}

/** The renames of store format 1 also know of revisions that were pruned. */
export function withFormerRenames(packed: string | undefined, renames: string | undefined): string {
  const ledger = unpackLedger(packed);
  for (const [name, id] of Object.entries<string>(JSON.parse(renames ?? "{}"))) {
    const entry = ledger.reserve(id);
    if (!entry.globalIds.length && idPartOf(id) === id && !ledger.entriesFor(id).length) ledger.tie(id, entry);
    if (idPartOf(name) === name && !entry.globalIds.includes(name)) ledger.tie(name, entry);
  }
  return packLedger(ledger);
}
