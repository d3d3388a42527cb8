import type { EntityKey } from "../base/index.js";
import {
  findingCountsOf,
  findingsIn,
  geometryStateOf,
  isSettled,
  linksOfFinding,
  messageOfFinding,
  type Reader,
  requirementsOf,
  viewOf,
  viewOfProject,
} from "../building/index.js";
import { type FieldChange, projectOf } from "../identity/index.js";
import type { Finding, FindingCode } from "../model/index.js";
import { mediaCarried, networkOf } from "../network/index.js";
import type { Change, ChangeArgs, PageArgs, ProjectChangeArgs } from "../search/index.js";
import {
  changesOf,
  changesOfCommit,
  changesOfProject,
  fixedList,
  listedCommit,
  publicIdOf,
  rankedList,
  shownFieldChanges,
  statedFieldChanges,
  summaryOfCommit,
  textOfChanged,
} from "../search/index.js";
import type { Commit, Job, Project, Revision } from "../store/index.js";
import { type Fields, type FilteredArgs, readerBelow } from "./context.js";
import { searchList } from "./lists.js";

export interface Model {
  id: string;
  current: Revision;
}

/** A model that was deleted during the request is as its revision had it. */
export const modelOf = (reader: Reader, revision: Revision): Model => ({
  id: revision.modelId,
  current: reader.current(revision.modelId) ?? revision,
});

export function modelNamed(reader: Reader, id: string): Model | null {
  const current = reader.current(id);
  return current ? { id, current } : null;
}

export const entityAt = (reader: Reader, key: EntityKey | null | undefined) =>
  key == null ? null : reader.entity(key);

async function settlingProgress(reader: Reader, project: Project | undefined) {
  if (!project || isSettled(project, reader.limits)) return null;
  const { progress = 0, failure } = (reader.pastTime === undefined && (await reader.reads.settling(project.id))) || {};
  return { progress, failure };
}

const project: Fields<Project> = {
  models: ({ revisions }, _, { reader }) => {
    reader.budget.chargeObjects(revisions.length);
    return revisions.map((revision) => modelOf(reader, revision)).sort((a, b) => (a.id < b.id ? -1 : 1));
  },
  async requirements(source, { name }: { name?: string | null }, { reader }) {
    const sets = (await requirementsOf(reader, source)).filter((set) => set.name === (name ?? set.name));
    reader.budget.chargeObjects(sets.reduce((sum, { specifications }) => sum + specifications.length, 0));
    return sets;
  },
  changes: (source, args: ProjectChangeArgs, { reader }) => changesOfProject(reader, source, args),
  settled: (source, _, { reader }) => isSettled(source, reader.limits),
  settling: (source, _, { reader }) => settlingProgress(reader, source),
  media: async (source, _, { reader }) => mediaCarried(await networkOf(reader, viewOfProject(reader, source))),
  roots: async (source, _, { reader }) => reader.entities((await viewOfProject(reader, source).places()).roots()),
};

const model: Fields<Model> = {
  name: ({ id }) => id.slice(id.indexOf("/") + 1),
  project: ({ current }, _, { reader }) => viewOf(reader, current).project,
  revision: ({ id }, { number }: { number: number }, { reader }) => reader.revision(id, number),
  revisions: async ({ id }, args: PageArgs, { reader }) =>
    rankedList(
      () => ["revisions", id],
      args,
      await reader.revisions(id),
      ({ number }) => -number,
    ),
  async changes({ current }, args: ChangeArgs & PageArgs, { reader }) {
    const { name, changes } = await changesOf(reader, current, args);
    return fixedList(
      () => ["changes", name],
      args,
      changes,
      (page) => page,
    );
  },
};

const revision: Fields<Revision> = {
  model: (source, _, { reader }) => modelOf(reader, source),
  entities: (source, args: FilteredArgs, { reader }) =>
    searchList(reader, ["entities", source.modelId, source.number], {}, args, [source]),
  elements: (source, args: FilteredArgs, { reader }) =>
    searchList(reader, ["elements", source.modelId, source.number], { kind: "Element" }, args, [source]),
  async findings(source, args: PageArgs & { codes?: FindingCode[] | null }, { reader }) {
    const findings = (await findingsIn(reader, source)).filter(({ code }) => args.codes?.includes(code) ?? true);
    return fixedList(
      () => ["findings", source.fileKey, args.codes],
      args,
      findings,
      (page) => page,
    );
  },
  findingCounts: (source, _, { reader }) => findingCountsOf(reader, source),
  geometry: (source, _, { reader }) => geometryStateOf(reader, source),
};

const importJob: Fields<Job> = {
  revision: ({ modelId, revisionNumber }, _, { reader }) =>
    revisionNumber === undefined ? null : reader.revision(modelId, revisionNumber),
  settling: ({ modelId, state }, _, { reader }) =>
    state === "SUCCEEDED" ? settlingProgress(reader, reader.project(projectOf(modelId))) : null,
  error: ({ errorCode, errorMessage }) => errorCode && { code: errorCode, message: errorMessage },
};

/** With the readers in which the ids of its two values are looked up. */
type ReadableChange = FieldChange & { readers: [before: Reader, after: Reader] };

const fieldChange: Fields<ReadableChange> = {
  beforeText: ({ before, readers }) => textOfChanged(readers[0], before),
  afterText: ({ after, readers }) => textOfChanged(readers[1], after),
};

const change: Fields<Change> = {
  before: ({ before, states }, _, context, info) => entityAt(readerBelow(context, info, states?.[0].reader), before),
  after: ({ after, states }, _, context, info) => entityAt(readerBelow(context, info, states?.[1].reader), after),
  async fields({ before, after, states }, _, { reader }): Promise<ReadableChange[]> {
    if (!before || !after) return [];
    const found = await (states ? shownFieldChanges(states, after) : statedFieldChanges(reader, before, after));
    return found.map((field) => ({ ...field, readers: [states?.[0].reader ?? reader, states?.[1].reader ?? reader] }));
  },
};

const finding: Fields<Finding<EntityKey>> = {
  entity: ({ entity }, _, { reader }) => entityAt(reader, entity),
  message: (source, _, { reader }) => messageOfFinding(reader, source),
  likelyLinks: async (source, _, { reader }) => (await linksOfFinding(reader, source))?.likely ?? [],
};

const projectCommit: Fields<Commit> = {
  id: publicIdOf,
  summary: (commit, _, { reader }) => summaryOfCommit(reader, commit),
  undoes: ({ project, undoes }, _, { reader }) =>
    undoes && listedCommit(reader, reader.projectOrEmpty(project), undoes),
  changes: (commit, args: PageArgs, { reader }) => changesOfCommit(reader, commit, args),
};

export const modelFields = {
  ProjectCommit: projectCommit,
  Project: project,
  Model: model,
  Revision: revision,
  ImportJob: importJob,
  Change: change,
  FieldChange: fieldChange,
  Finding: finding,
};
