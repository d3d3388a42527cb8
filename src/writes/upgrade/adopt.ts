import { groupBy, unique } from "../../base/index.js";
import { readerOfFiles, type Store, viewOfProject } from "../../building/index.js";
import { Ledger, parseEntityId, projectOf } from "../../identity/index.js";
import type { Edit } from "../../model/index.js";
import type { Draft, Revision } from "../../store/index.js";
import { beginDraft, emptyProject, fromStored, newPrefixIn, packLedger, writeStoredIds } from "../../store/index.js";
import {
  addRequirementSet,
  CommitDraft,
  followFiles,
  type PreparedCommit,
  pairOfJoin,
  putEdits,
  putInferred,
  putJoins,
  putModelFacts,
} from "../commits/index.js";
import { FileTableWriter, type Importer, type RunningJob, type Written, withNewIds } from "../imports/index.js";
import { spool } from "../threads/index.js";
import { type FormerRevisionRow, type FormerStore, formerEditsOf, withFormerRenames } from "./formerFormat.js";

export interface Adoption {
  store: Store;
  importer: Importer;
  job: RunningJob;
  say(message: string): void;
}

/** A model's revisions, oldest first, as they are written in today's format. */
interface AdoptedModel {
  revisions: Revision[];
  ledger: string;
}

async function writeIdsAlone(store: Store, draft: Draft, wanted: string[]): Promise<Written & Draft> {
  const [{ prefix }, ids] = [draft, withNewIds(undefined, wanted)];
  const model = { entities: [], ids, ranks: new Int32Array(), library: { materials: [], definitions: [] } };
  const table = await new FileTableWriter(store.database, readerOfFiles(store), prefix, model, undefined).write(
    () => {},
  );
  const nothing = { schema: "", version: "IFC4", entityCount: 0, hasShapes: false, readerVersion: 0 } as const;
  return { ...draft, content: { ...nothing, findingCounts: [], size: ids.length, prefix, table } };
}

/** Each source is read again under the ids that it had. `editedIds` get ordinals, even if no revision that is kept has them. */
async function adoptModel<Row extends FormerRevisionRow>(
  { store, importer, job, say }: Adoption,
  former: FormerStore<Row>,
  modelId: string,
  editedIds: string[],
): Promise<AdoptedModel> {
  const rows = former.revisions.filter((row) => row.modelId === modelId).sort((a, b) => a.number - b.number);
  const ids = former.lastingIds.find((each) => each.modelId === modelId);
  const revisions: Revision[] = [];
  let ledger = ids?.ledger ?? packLedger(new Ledger());
  // A deleted model has no revision left, and is written as one that holds nothing.
  for (const row of rows.length ? rows : [undefined]) {
    const [last, isCurrent] = [revisions.at(-1), row === rows.at(-1)];
    if (isCurrent && !ids?.ledger) ledger = withFormerRenames(ledger, ids?.renames);
    if (row)
      say(`${modelId}: revision ${row.number} (${former.revisions.indexOf(row) + 1} of ${former.revisions.length})`);
    const upload = row && (await spool(former.sourceOf(row)));
    const renames = row?.renames ?? {};
    const task = {
      modelId,
      naming: ids?.ledger ? ({ for: "copy", renames } as const) : ({ for: "ledger", renames, ledger } as const),
      previous: last && { revision: last, hasLibrary: true, hasCells: true },
      otherIds: isCurrent ? editedIds : [],
    };
    const written = upload
      ? ((await importer.write({ ...task, fd: upload.file.fd }, job).finally(() => upload.file.close())) as Written &
          Draft)
      : await writeIdsAlone(
          store,
          await beginDraft(store.database, newPrefixIn(projectOf(modelId)), job.id),
          editedIds,
        );
    ledger = written.change?.ledger ?? ledger;
    const { number = 0, importedAt = "", fileName, sha256 = "", sourceBytes = 0, idCounts } = row ?? {};
    const modelKey = last?.modelKey ?? written.spareKey;
    const origin = {
      number,
      importedAt,
      fileName,
      sha256,
      sourceBytes,
      idCounts: idCounts ? JSON.parse(idCounts) : undefined,
    };
    const revision: Revision = {
      ...origin,
      ...written.content,
      modelId,
      key: modelKey,
      modelKey,
      fileKey: written.fileKey,
      generation: 0,
    };
    revisions.push({ ...revision, geometry: row && (await former.carryGeometry?.(row, revision)) });
  }
  return { revisions, ledger };
}

async function adoptProject<Row extends FormerRevisionRow>(
  adoption: Adoption,
  former: FormerStore<Row>,
  id: string,
  edits: Edit[],
): Promise<PreparedCommit> {
  const isOurs = (other: string) => projectOf(other) === id;
  const edited = groupBy(
    unique(edits.map(({ entityId }) => entityId)).flatMap((each) => parseEntityId(each) ?? []),
    ({ modelId }) => modelId,
  );
  const modelIds = unique(
    [...former.revisions, ...former.lastingIds].map(({ modelId }) => modelId).concat([...edited.keys()]),
  ).filter(isOurs);
  const draft = await CommitDraft.on(viewOfProject(readerOfFiles(adoption.store), emptyProject(id)), {
    kind: "IMPORT",
  });
  let formerCount = 0;
  for (const modelId of modelIds) {
    const { revisions, ledger } = await adoptModel(
      adoption,
      former,
      modelId,
      edited.get(modelId)?.map(({ localId }) => localId) ?? [],
    );
    const revision = revisions.at(-1) as Revision;
    for (const earlier of revisions.slice(0, -1))
      draft.setItem("formerRevisions", formerCount++, { ...earlier, endedIn: draft.number });
    putModelFacts(draft, revision.number ? { revision } : { revision, isDeleted: true });
    draft.prefixes.push(...revisions.map(({ prefix }) => prefix));
    draft.steps.push((run) => writeStoredIds(run, { modelId, ledger }));
  }
  draft.touch("models", "joins", "inputs", "values");
  if (edits.length) adoption.say(`${id}: ${edits.length.toLocaleString("en-US")} edits`);
  await putEdits(draft, edits);
  const [links, matches] = [
    former.links.filter(({ from }) => isOurs(from)),
    former.rulings.filter(({ a }) => isOurs(a)),
  ];
  await putJoins(
    draft,
    "links",
    links.map((link) => [pairOfJoin(link), link]),
  );
  await putJoins(
    draft,
    "matches",
    matches.map((match) => [pairOfJoin(match), match]),
  );
  for (const { project, name, bytes, outline } of former.requirements ?? [])
    if (project === id) addRequirementSet(draft, name, fromStored(bytes), JSON.parse(outline));
  await followFiles(draft);
  const inferred = await former.inferredOf?.(draft.state());
  if (inferred) await putInferred(draft, inferred);
  draft.setFacts({ historyStart: { number: draft.number, at: draft.signature.at, prunedFiles: [] } });
  const prepared = await draft.prepare(adoption.store.database, []);
  // The first instant that can be asked for must find this commit.
  prepared.next.commit.at = draft.signature.at;
  return prepared;
}

/** The first commit of each project, with which its history starts. Nothing is visible until the caller stores them. */
export async function adopt<Row extends FormerRevisionRow>(
  adoption: Adoption,
  former: FormerStore<Row>,
): Promise<PreparedCommit[]> {
  const edits = await formerEditsOf(former);
  const projects = unique([
    ...[...former.revisions, ...former.lastingIds].map(({ modelId }) => projectOf(modelId)),
    ...(former.requirements ?? []).map(({ project }) => project),
    ...edits.keys(),
  ]);
  const commits: PreparedCommit[] = [];
  for (const id of projects) commits.push(await adoptProject(adoption, former, id, edits.get(id) ?? []));
  return commits;
}
