import { batchesOf, type EntityKey, revisionKeyOf, unique } from "../../base/index.js";
import { type Reader, setsDiffering, viewOfProject } from "../../building/index.js";
import { ASSET_FIELDS, EDITABLE_TEXTS } from "../../model/index.js";
import {
  type Database,
  type EditedNode,
  editedNodeDigests,
  graphStampOf,
  type Lease,
  type Project,
  stampGraph,
  writeEditedNodes,
} from "../../store/index.js";

const BATCH_NODES = 1000;
const FIELDS = [...Object.values(EDITABLE_TEXTS), "ifcClass", "predefinedType"] as const;

async function nodeOf(reader: Reader, key: EntityKey): Promise<EditedNode> {
  const [stated, shown] = await Promise.all([reader.statedEntity(key), reader.shownEntity(key)]);
  if (!shown.isEdited) return { key, fields: {}, sets: [] };
  const fields = [
    ...FIELDS.map((field) => [field, stated[field], shown[field]] as const),
    ...ASSET_FIELDS.map((field) => [field, stated.asset?.[field], shown.asset?.[field]] as const),
  ].flatMap(([field, was, is]) => (was === is ? [] : [[field, is ?? null]]));
  const [statedSets, shownSets] = await Promise.all([reader.statedSetsOf(stated), reader.setsOf(shown)]);
  return { key, fields: Object.fromEntries(fields), sets: setsDiffering(shownSets, statedSets) };
}

/** The version of the edits that the graph shows, if it shows them for these very models. */
export function editVersionInGraph(project: Project): number | undefined {
  const editVersion = Number(/\d+$/.exec(project.graphStamp ?? "")?.[0]);
  return graphStampOf({ ...project, editVersion }) === project.graphStamp ? editVersion : undefined;
}

/** Writes the values that edits give onto the nodes, for those who query Neo4j themselves. */
export async function showEditsInGraph(
  database: Database,
  reader: Reader,
  lease: Lease,
  project: Project,
): Promise<void> {
  const edits = await viewOfProject(reader, project).edits();
  const since = editVersionInGraph(project);
  const known = since === undefined ? await editedNodeDigests(database, project.id) : undefined;
  const reached = await edits.reachOf(edits.log.turnedBetween(since ?? 0, edits.version));
  const isCurrent = (key: EntityKey) => project.revisions.some((revision) => revision.key === revisionKeyOf(key));
  for (const keys of batchesOf(unique([...reached, ...(known?.keys() ?? [])]), BATCH_NODES)) {
    reader.forgetEntities();
    const nodes = await Promise.all(
      keys.map((key) => (isCurrent(key) ? nodeOf(reader, key) : { key, fields: {}, sets: [] })),
    );
    await writeEditedNodes(database, lease, nodes, known);
  }
  await stampGraph(database, lease, graphStampOf(project));
}
