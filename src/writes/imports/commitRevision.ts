import { readerOn, type Store } from "../../building/index.js";
import { type IdentityOverride, projectOf } from "../../identity/index.js";
import { statesAround } from "../../search/index.js";
import { type Commit, commitJob, type ModelFacts, type Revision, writeStoredIds } from "../../store/index.js";
import type { CommitHeading } from "../commits/index.js";
import { Committer, followFiles, followFilesBack, modelFactsOf, putModel } from "../commits/index.js";

export interface CommitTask {
  job: string;
  /** Its `importedAt` is replaced, unless it is a source that was read again. */
  revision: Revision;
  /** The model as it was when the file was written. */
  before: ModelFacts | undefined;
  heading: CommitHeading;
  ledger?: string;
  identityUndo?: IdentityOverride;
  /** The commit that it takes back. */
  undoes?: Commit;
}

/** Makes a revision that is written its model's current one. Undefined if the model is no longer as it was. */
export async function commitRevision(store: Store, task: CommitTask): Promise<Commit | undefined> {
  const { job, before, heading, ledger, identityUndo, undoes } = task;
  const { modelId, number, prefix } = task.revision;
  const reader = await readerOn(store);
  const [, commit] = await new Committer(store).commit(reader, projectOf(modelId), heading, async (draft) => {
    const now = modelFactsOf(draft.facts, modelId);
    if (now?.revision.fileKey !== before?.revision.fileKey || now?.isDeleted !== before?.isDeleted) return;
    const isReadAgain = heading.kind === "INFERENCE";
    await putModel(draft, {
      revision: isReadAgain ? task.revision : { ...task.revision, importedAt: draft.signature.at },
    });
    await (undoes ? followFilesBack(draft, await statesAround(reader, undoes)) : followFiles(draft));
    draft.set({ identityUndo });
    draft.prefixes.push(prefix);
    draft.steps.push((run) => commitJob(run, job, number));
    if (ledger) draft.steps.push((run) => writeStoredIds(run, { modelId, ledger }));
    if (!isReadAgain) draft.events.push({ kind: "REVISED", modelId, revisionNumber: number });
  });
  return commit;
}
