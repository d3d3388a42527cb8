import type { EntityKey, Limits, Progress, RevisionKey } from "../../base/index.js";
import { ascendingKeys, compareText, groupBy, keyRangeOf, revisionKeyOf } from "../../base/index.js";
import type { ProjectView, Store } from "../../building/index.js";
import {
  hasSettledAnswers,
  isGraphBehind,
  keysDiffering,
  modelsOfBoth,
  needsSettling,
  readerOn,
  stateAtNumber,
} from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import { GraphWriter, type Lease, newEvent, type Project, type Revision } from "../../store/index.js";
import { writeJoiningEdges } from "./joiningEdges.js";
import { type GraphSide, ModelGraph } from "./ModelGraph.js";
import { setKeyPrefixOf } from "./SetNodes.js";

/** Brings a project's public graph up to its newest commit. It may be cut short anywhere, and is then done again. */
export async function updateGraph(
  store: Store,
  id: string,
  lease: Lease,
  progress: Progress = () => {},
): Promise<void> {
  const { database } = store;
  for (let isRetry = true; isRetry; ) {
    const reader = await readerOn(store);
    const today = reader.projectOrEmpty(id);
    if (!isGraphBehind(today)) return;
    const writer = new GraphWriter(database, lease);
    const [span] = await writer.read<{ from: number; to: number; isRetry: boolean }>("graph/begin", {
      project: id,
      target: today.commit.number,
    });
    if (!span || span.from >= span.to) return;
    const [before, after] = await Promise.all([
      stateAtNumber(reader, today, span.from),
      stateAtNumber(reader, today, span.to),
    ]);
    await writeModels(writer, before, after, span.isRetry, progress);
    if (needsJoiningEdges(before, after, reader.limits)) await writeJoiningEdges(writer, after);
    writer.add("graph/finish", { project: id, ...announcementOf(after.project, reader.limits) });
    await writer.finish();
    isRetry = span.isRetry;
  }
}

async function writeModels(
  writer: GraphWriter,
  before: ProjectView,
  after: ProjectView,
  isRetry: boolean,
  progress: Progress,
): Promise<void> {
  const models = modelsOfBoth(before, after);
  const sides = await Promise.all([before, after].map(graphSideOf));
  const changed = groupBy(await keysToWrite(before, after, sides), revisionKeyOf);
  const total = [...changed.values()].reduce((sum, { length }) => sum + length, 0);
  const haveFactsChanged = before.project.commit.facts !== after.project.commit.facts;
  let done = 0;
  for (const [was, is, key] of models) {
    const { modelId } = (was ?? is) as Revision;
    const project = projectOf(modelId);
    if (!is || (!was && isRetry)) await dropModelGraph(writer, key);
    if (!is) continue;
    const graph = new ModelGraph(writer, was && { ...(sides[0] as GraphSide), revision: was }, {
      ...(sides[1] as GraphSide),
      revision: is,
    });
    await graph.write(changed.get(key) ?? [], isRetry, (count) => {
      done += count;
      progress(done / total);
    });
    // A deletion takes the model's node away at once, even if it is undone before the graph has seen it.
    if (haveFactsChanged)
      writer.add("graph/write-model", { project, modelId, key, revisions: await revisionNodesOf(after, modelId) });
  }
  for (const { revision, isDeleted } of after.project.facts.models)
    if (isDeleted && haveFactsChanged)
      writer.add("sweep/model", { project: after.project.id, modelId: revision.modelId });
}

async function revisionNodesOf({ reader }: ProjectView, modelId: string): Promise<object[]> {
  return (await reader.revisions(modelId)).map(({ key, number, importedAt, fileName = null, sha256, schema }) => {
    return { key, number, importedAt, fileName, sha256, schema };
  });
}

async function graphSideOf(state: ProjectView): Promise<GraphSide> {
  const hasMoves = state.project.commit.editCount > 0;
  const whereabouts = hasMoves ? await state.whereabouts() : undefined;
  return {
    reader: state.reader,
    left: new Set([...(whereabouts?.moves.keys() ?? [])].filter((key) => whereabouts?.hasLeftContainer(key))),
  };
}

/** A node shows its version, its file's where that differs, and whether it is still in its container. */
async function keysToWrite(before: ProjectView, after: ProjectView, [was, is]: GraphSide[]): Promise<EntityKey[]> {
  const moved = [...(was?.left ?? []), ...(is?.left ?? [])].filter((key) => was?.left.has(key) !== is?.left.has(key));
  const versions = await Promise.all(
    [false, true].map((inFiles) => keysDiffering([before, after], ["version"], inFiles)),
  );
  return ascendingKeys(new Set(versions.flat().concat(moved)));
}

export async function dropModelGraph(writer: Pick<GraphWriter, "drain">, key: RevisionKey): Promise<void> {
  await writer.drain("sweep/entities", keyRangeOf(key));
  for (const statement of ["sweep/sets", "sweep/properties"])
    await writer.drain(statement, { prefix: setKeyPrefixOf(key) });
}

/** They rest on inference, so they are written only for a commit for which that is done. */
function needsJoiningEdges({ project: was }: ProjectView, { project: is }: ProjectView, limits: Limits): boolean {
  if (!is.revisions.length || !hasSettledAnswers(is, limits)) return false;
  return !hasSettledAnswers(was, limits) || was.commit.inferred?.commit !== is.commit.inferred?.commit;
}

function announcementOf(project: Project, limits: Limits) {
  const { number, id, inferred, checked } = project.commit;
  const [newest] = project.revisions.toSorted((a, b) => compareText(b.importedAt, a.importedAt));
  const about = newest && { at: new Date().toISOString(), modelId: newest.modelId, revisionNumber: newest.number };
  const event = about && !needsSettling(project, limits) ? newEvent({ kind: "SETTLED", ...about }) : null;
  return { number, id, event, inference: Math.max(inferred?.commit ?? 0, checked?.commit ?? 0) };
}
