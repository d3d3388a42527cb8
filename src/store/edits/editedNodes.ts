import { digestOfText, type EntityKey, keyRangeOf, revisionKeyOf } from "../../base/index.js";
import { type Property, type PropertySet, type Scalar, storedSiOf, storedValueOf } from "../../model/index.js";
import type { Database } from "../Database.js";
import type { Project } from "../Snapshots.js";
import { type Lease, renewLease } from "../settling/index.js";

/** How an entity's node is to differ from what its file states. */
export interface EditedNode {
  key: EntityKey;
  fields: Record<string, Scalar | null>;
  /** Each with the properties that differ. */
  sets: PropertySet[];
}

/** Names all that the graph's edited values rest on. */
export const graphStampOf = ({ revisions, version, editVersion = 0 }: Project): string =>
  `${revisions.map(({ key }) => key)} v${version} e${editVersion}`;

/** By key: a digest of what the graph shows of an entity's edits. */
export async function editedNodeDigests(database: Database, project: string): Promise<Map<EntityKey, number>> {
  const [row] = await database.write<{ keys: EntityKey[]; digests: number[] }>("edits/shown", { project });
  return new Map(row?.keys.map((key, index) => [key, row.digests[index] as number]));
}

function rowOf({ key, fields, sets }: EditedNode) {
  const propertyOf = ({ origin, fact }: Property) => ({
    name: fact.name,
    origin,
    value: storedValueOf(fact),
    si: storedSiOf(fact),
    unit: fact.unit?.symbol ?? null,
  });
  const row = {
    key,
    lastKey: keyRangeOf(revisionKeyOf(key)).end - 1,
    fields,
    sets: sets.map(({ name, quantities, properties }) => ({
      name,
      quantities,
      properties: properties.map(propertyOf),
    })),
  };
  return { ...row, digest: digestOfText(JSON.stringify(row)) };
}

/** In one transaction. A node with nothing to differ in is put back as its file has it; one that is `known` to be right is left. */
export async function writeEditedNodes(
  database: Database,
  lease: Lease,
  nodes: EditedNode[],
  known?: ReadonlyMap<EntityKey, number>,
): Promise<void> {
  const outdated = nodes.map(rowOf).filter(({ key, digest }) => known?.get(key) !== digest);
  if (!outdated.length) return;
  const rows = outdated.filter(({ fields, sets }) => sets.length || Object.keys(fields).length);
  await database.transaction(async (run) => {
    await run("edits/take-back", { keys: outdated.map(({ key }) => key) });
    await run("edits/show", { project: lease.project, rows });
    await renewLease(run, lease);
  });
}

export const stampGraph = (database: Database, lease: Lease, stamp: string) =>
  database.transaction(async (run) => {
    await renewLease(run, lease);
    await run("store/change");
    await run("edits/stamp", { project: lease.project, stamp });
  });
