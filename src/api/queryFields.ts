import { Allowance, compareText, digestOfText, InputError, quoted, whenReady } from "../base/index.js";
import { entityNamed, type Reader, viewFrom } from "../building/index.js";
import type { EntityKind } from "../model/index.js";
import type { Direction } from "../network/index.js";
import {
  type CommitArgs,
  changingList,
  commitList,
  commitWithId,
  type EntityFilter,
  type EventArgs,
  elementChanges,
  eventList,
  type FeedArgs,
  type PageArgs,
  propertyUsage,
  rankedList,
  type SummaryArgs,
  type SummaryRow,
  selectAmong,
  selectionOf,
  summarize,
} from "../search/index.js";
import type { IfcClass } from "../standard/index.js";
import { classNamed, SCHEMA_VERSIONS, schemaVersionOf, setsFor, setTemplatesOf } from "../standard/index.js";
import { flowPath, type Relation, type TraceOptions, traverse } from "../tracing/index.js";
import type { Context, Fields, FilteredArgs } from "./context.js";
import { editList } from "./editFields.js";
import { searchList } from "./lists.js";
import { entityAt, modelNamed } from "./modelFields.js";
import { outageQueries } from "./outageFields.js";
import { pointList } from "./pointFields.js";

type ById = { id: string };
type OfStandard = { name: string; schema?: string | null };

const list =
  (kind?: EntityKind) =>
  (_: unknown, args: FilteredArgs, { reader }: Context) =>
    searchList(reader, kind ?? "entities", { kind }, args);

/** Each holds something for every entity that it covers, so a request works on few at a time. */
const inTurn =
  <Args>(resolve: (args: Args, reader: Reader) => Promise<unknown>) =>
  (_: unknown, args: Args, { reader }: Context) =>
    reader.cache
      .once("sweeps", () => new Allowance(2))
      .run(1, async () => {
        await reader.budget.pace();
        return resolve(args, reader);
      });

function versionNamed(schema: string | null | undefined) {
  const version = schemaVersionOf(schema ?? "IFC4X3");
  if (!version)
    throw new InputError(`Unknown schema ${quoted(schema ?? "")}. Use one of ${SCHEMA_VERSIONS.join(", ")}.`);
  return version;
}

const query: Fields<unknown> = {
  projects: (_, args: PageArgs, { reader }) =>
    rankedList(
      () => "projects",
      args,
      reader.projects(),
      ({ id }) => id,
    ),
  project: (_, { id }: ById, { reader }) => reader.project(id),
  model: (_, { id }: ById, { reader }) => modelNamed(reader, id),
  entity: (_, { id }: ById, { reader }) => reader.lookUp(id),
  element: (_, { id }: ById, { reader }) =>
    whenReady(reader.lookUp(id), (entity) => (entity?.kind === "Element" ? entity : null)),
  entities: list(),
  elements: list("Element"),
  elementTypes: list("ElementType"),
  locations: list("Location"),
  systems: list("System"),
  summary: inTurn((args: SummaryArgs & { filter?: EntityFilter | null }, reader) =>
    summarize(reader, selectionOf(reader, args.filter), args),
  ),
  propertyUsage: inTurn(async (args: FilteredArgs & Pick<SummaryArgs, "of"> & { search?: string | null }, reader) =>
    changingList(
      () => [args.of === "LOCATIONS" ? "usage of places" : "usage", args.filter, args.search],
      args,
      await propertyUsage(
        reader,
        args.of === "LOCATIONS" ? "Location" : "Element",
        selectionOf(reader, args.filter),
        args.search ?? "",
      ),
      ({ set, name }) => digestOfText(`${set}.${name}`),
      (page) => page,
    ),
  ),
  traverse: inTurn(async (args: FilteredArgs & { from: string; via: Relation[]; maxDepth?: number | null }, reader) => {
    const selection = selectionOf(reader, args.filter);
    const start = await entityNamed(reader, args.from, "from");
    const steps = await traverse(reader, start, args.via, args.maxDepth);
    const keys = steps.map(({ key }) => key);
    const passing = await selectAmong(reader, viewFrom(reader, start.key), keys, selection, { templates: true });
    await reader.budget.pace();
    // What passes is in the order of the steps.
    let next = 0;
    const listed = steps.filter(({ key }) => key === passing[next] && ++next);
    return changingList(
      () => ["traverse", start.key, args.via, args.maxDepth, args.filter],
      args,
      listed,
      ({ key }) => key,
      (page) => page,
    );
  }),
  flowPath: (_, args: { from: string; to: string; direction: Direction; options?: TraceOptions | null }, { reader }) =>
    flowPath(reader, args.from, args.to, args.direction, args.options ?? {}),

  ...outageQueries,
  events: (_, args: EventArgs & PageArgs, { reader }) => eventList(reader, args),
  commit: (_, { id }: ById, { reader }) => commitWithId(reader, id),
  commits: (_, args: CommitArgs, { reader }) => commitList(reader, args),
  points: pointList,
  edits: editList,
  elementChanges: (_, args: FeedArgs, { reader }) => elementChanges(reader, args),

  async importJob(_, { id }: ById, { reader }) {
    const job = id.length < 100 ? await reader.reads.job(id, reader.limits.leaseSeconds * 1000) : undefined;
    if (!job) return null;
    // A job that succeeded after this request took its pointers is still running, as far as the request can see.
    const unseen = (reader.current(job.modelId)?.number ?? 0) < (job.revisionNumber ?? 0) && job.silence < 2000;
    return unseen || job.state !== "SUCCEEDED"
      ? { ...job, state: unseen ? "RUNNING" : job.state, revisionNumber: undefined }
      : job;
  },

  mayWrite: (_, __, { reader }) => reader.may.mayWrite,
  mayImport: (_, __, { reader }) => reader.may.mayImport,
  ifcClass: (_, { name, schema }: OfStandard) => classNamed(name, versionNamed(schema)),
  propertySetTemplate: (_, { name, schema }: OfStandard) => setTemplatesOf(versionNamed(schema)).get(name),
};

const summaryRow: Fields<SummaryRow> = {
  entities: ({ entityKeys }, _, { reader }) => entityKeys.map((key) => entityAt(reader, key)),
};

const ifcClass: Fields<IfcClass> = {
  subtypes: ({ subtypes }, _, { reader }) => {
    reader.budget.chargeObjects(subtypes.length);
    return subtypes.toSorted((a, b) => compareText(a.name, b.name));
  },
  propertySets: (source, { predefinedType }: { predefinedType?: string | null }, { reader }) => {
    reader.budget.chargeObjects(100);
    return setsFor(source, predefinedType ?? undefined);
  },
};

export const queryFields = { Query: query, SummaryRow: summaryRow, IfcClass: ifcClass };
