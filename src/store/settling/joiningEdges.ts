import { batchesOf, type EntityKey, groupBy, unique } from "../../base/index.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";

/** An edge that shows in the graph what no single file states. */
export interface JoiningEdge {
  type: "SAME_PLACE" | "SAME_ELEMENT" | "ALSO_CONTAINS" | "REACHES" | "LINKED_TO";
  from: EntityKey;
  to: EntityKey;
  properties: Record<string, string>;
}

/** A transaction lives in Neo4j's heap. */
const BATCH_EDGES = 20_000;

const endsOf = ({ type, from, to }: JoiningEdge) => `${type} ${from} ${to}`;
const propertiesText = ({ properties }: JoiningEdge) => JSON.stringify(Object.entries(properties).sort());

async function storedEdges(database: Database, project: string): Promise<JoiningEdge[]> {
  type Row = Pick<JoiningEdge, "type" | "properties"> & { sources: EntityKey[]; targets: EntityKey[] };
  const rows = await database.write<Row>("settling/edges", { project });
  return rows.flatMap(({ type, properties: { project: _, ...properties }, sources, targets }) =>
    sources.map((from, index) => ({ type, from, to: targets[index] as EntityKey, properties })),
  );
}

function addEdges(run: Run, project: string, edges: JoiningEdge[]) {
  const byKind = [...groupBy(edges, (edge) => edge.type + propertiesText(edge)).values()];
  return run("settling/add-edges", {
    project,
    kinds: byKind.map(([edge]) => ({ type: edge?.type, properties: edge?.properties })),
    rows: byKind.flatMap((alike, kind) => alike.map(({ from, to }) => [from, to, kind])),
  });
}

/** The steps, each small enough for one transaction, that make a project's edges these. Most often there is one or none. */
export async function stepsToEdges(
  database: Database,
  project: string,
  edges: JoiningEdge[],
): Promise<((run: Run) => Promise<void>)[]> {
  const [stored, wanted] = [groupBy(await storedEdges(database, project), endsOf), groupBy(edges, endsOf)];
  const textOf = (between: JoiningEdge[] = []) => between.map(propertiesText).sort().join();
  const differing = unique([...stored.keys(), ...wanted.keys()]).filter(
    (ends) => textOf(stored.get(ends)) !== textOf(wanted.get(ends)),
  );
  return [...batchesOf(differing, BATCH_EDGES)].map((batch) => async (run) => {
    const outdated = batch.flatMap((ends) => stored.get(ends)?.[0] ?? []);
    const fresh = batch.flatMap((ends) => wanted.get(ends) ?? []);
    if (outdated.length)
      await run("settling/remove-edges", { rows: outdated.map(({ from, to, type }) => [from, to, type]) });
    if (fresh.length) await addEdges(run, project, fresh);
  });
}
