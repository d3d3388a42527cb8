import { isPresent, unique } from "../base/index.js";
import { readerOn, type Store, stateAtNumber } from "../building/index.js";
import type { FormerRevision, Revision } from "../store/index.js";
import { awaitLease, discardBlocks, fileBlockName, graphLeaseName, underLease } from "../store/index.js";
import { type CommitDraft, Committer } from "./commits/index.js";
import { updateGraph } from "./graph/index.js";

/** Drops all but each model's newest `keep` revisions, those of deleted models, and the history that rests on them. Gives how many. */
export async function prune(store: Store, keep: number, only?: string): Promise<number> {
  const [committer, reader] = [new Committer(store), await readerOn(store)];
  let count = 0;
  for (const id of [...store.snapshots.lastSeen().projects.keys()].filter((name) => name === (only ?? name))) {
    // The graph is written from the revisions that it shows, so it must have left those behind.
    const lease = await awaitLease(store.database, graphLeaseName(id), store.settings.leaseSeconds * 1000);
    await underLease(store.database, lease, () => updateGraph(store, id, lease));
    await reader.refresh();
    const [pruned] = await committer.commit(reader, id, { kind: "PRUNE" }, (draft) => pruneProject(draft, keep));
    count += pruned;
  }
  return count;
}

async function pruneProject(draft: CommitDraft, keep: number): Promise<number> {
  const { reader, project } = draft.before;
  const { historyStart } = project.facts;
  const newest = await Promise.all(
    project.revisions.map(async ({ modelId }) => (await reader.revisions(modelId)).slice(0, keep)),
  );
  const nameOf = ({ modelKey, generation, number }: Revision) => `${modelKey} ${generation} ${number}`;
  const [kept, gone] = [new Set(newest.flat().map(nameOf)), new Set(historyStart?.prunedFiles)];
  const former = (await reader.columns.list(project.id, "formerRevisions")).filter(isPresent);
  const isWanted = (revision: FormerRevision) => kept.has(nameOf(revision)) || revision.endedIn > project.graphCommit;
  const pruned = former.filter((revision) => !isWanted(revision) && !gone.has(revision.fileKey));
  if (!pruned.length) return 0;

  const number = pruned.reduce((last, { endedIn }) => Math.max(last, endedIn), historyStart?.number ?? 0);
  const { at } = (await stateAtNumber(reader, project, number)).project.commit;
  draft.setFacts({ historyStart: { number, at, prunedFiles: [...gone, ...pruned.map(({ fileKey }) => fileKey)] } });
  const prefixes = pruned.map((revision) => fileBlockName(revision, ""));
  draft.steps.push((run) => discardBlocks(run, project.id, prefixes));
  return unique(pruned.map(nameOf)).length;
}
