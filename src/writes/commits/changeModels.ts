import { type EntityKey, entityKeyOf } from "../../base/index.js";
import { keysDiffering, keysJoinedOtherwise, modelsOfBoth } from "../../building/index.js";
import { byModel, projectOf } from "../../identity/index.js";
import type { ModelFacts, ProjectFacts, Revision } from "../../store/index.js";
import type { CommitDraft } from "./CommitDraft.js";
import { judgeEdits } from "./changeEdits.js";
import { reachOf, restate } from "./restate.js";

export const modelFactsOf = ({ models }: ProjectFacts, modelId: string): ModelFacts | undefined =>
  models.find(({ revision }) => revision.modelId === modelId);

export function putModelFacts(draft: CommitDraft, model: ModelFacts): void {
  const others = draft.facts.models.filter(({ revision }) => revision.modelId !== model.revision.modelId);
  draft.setFacts({ models: [...others, model].sort((a, b) => byModel(a.revision, b.revision)) });
}

/** Makes a revision its model's current one, or deletes the model. `followFiles` must come afterwards. */
export async function putModel(draft: CommitDraft, model: ModelFacts): Promise<void> {
  const { reader, project } = draft.state();
  const { modelId, fileKey } = model.revision;
  const [old, former] = [
    modelFactsOf(project.facts, modelId),
    await reader.columns.list(project.id, "formerRevisions"),
  ];
  if (old && !old.isDeleted)
    draft.setItem("formerRevisions", former.length, { ...old.revision, endedIn: draft.number });
  const returning = model.isDeleted ? -1 : former.findIndex((each) => each?.fileKey === fileKey);
  if (returning >= 0) draft.setItem("formerRevisions", returning, undefined);
  putModelFacts(draft, model);
  draft.touch("models", "joins", "inputs", "values");
}

/** After a change of files or matches: judges the edits that it bears on, and works out anew what is shown there. */
export async function followFiles(draft: CommitDraft, alsoChanged: readonly EntityKey[] = []): Promise<void> {
  const [before, after] = [draft.before, draft.state()];
  const inFiles = await keysDiffering([before, after], ["hash"], true);
  const keys = [alsoChanged, inFiles, await keysJoinedOtherwise(before, after)];
  for (const [was, is, key] of modelsOfBoth(before, after))
    if (is && !was)
      keys.push(
        [...(await after.reader.columns.overrides(is, "version")).keys()].map((ordinal) => entityKeyOf(key, ordinal)),
      );
  const reached = await reachOf(after, keys.flat());
  await judgeEdits(draft, reached);
  await restate(draft, reached);
}

/** Its ids, and all that hangs on them, stay. The graph loses the way to it at once, and its nodes when the project settles. */
export async function putDeletion(draft: CommitDraft, revision: Revision): Promise<void> {
  const { modelId } = revision;
  await putModel(draft, { revision, isDeleted: true });
  draft.events.push({ kind: "DELETED", modelId });
  draft.steps.push((run) => run("sweep/model", { project: projectOf(modelId), modelId }));
}
