import neo4j from "neo4j-driver";
import { entityKeyOf, keyRangeOf, type RevisionKey } from "../../base/index.js";
import { searchTextOf } from "../../model/index.js";
import { writeBlobs } from "../blobs.js";
import type { CypherParameters } from "../connection/index.js";
import type { Database } from "../Database.js";
import { blobMakers, type NumberedModel } from "./blobMakers.js";
import { type EdgeKind, edgeRows } from "./edgeRows.js";
import { classColumnOf, optionalFieldsOf, recordOf } from "./entityRows.js";
import { PropertyRows } from "./propertyRows.js";

/** A transaction lives in Neo4j's heap, so a batch is bounded. One edge weighs 1. */
const BATCH_WEIGHT = 10_000;

type Rows = Iterable<[row: unknown[], weight: number]>;

/** Waits for all, so that nothing is still writing when a failure is reported. */
export async function allFinished(work: Promise<unknown>[]): Promise<void> {
  const failed = (await Promise.allSettled(work)).find((outcome) => outcome.status === "rejected");
  if (failed) throw failed.reason;
}

/** Writes a revision's nodes, edges and blobs in bounded batches. Nothing reads them until the revision is published. */
export async function writeGraph(
  database: Database,
  revision: RevisionKey,
  modelId: string,
  model: NumberedModel,
  progress: (fraction: number) => void,
): Promise<void> {
  const { entities, ids } = model;
  const classes = classColumnOf(entities);
  const properties = new PropertyRows(entities);
  const base = neo4j.int(keyRangeOf(revision).first);
  const expectedRows = properties.setCount + 4 * entities.length;
  let rowsWritten = 0;

  async function write(statement: string, source: Rows, parameters: CypherParameters = {}): Promise<void> {
    let sending: Promise<unknown> | undefined;
    let [rows, weight] = [[] as unknown[][], 0];
    // The next batch is made while Neo4j writes this one.
    const send = async () => {
      await sending;
      sending = database.write(statement, { ...parameters, base, rows });
      sending.catch(() => {});
      await new Promise(setImmediate);
      rowsWritten += rows.length;
      progress(Math.min(1, rowsWritten / expectedRows));
      [rows, weight] = [[], 0];
    };
    for (const [row, rowWeight] of source) {
      rows.push(row);
      weight += rowWeight;
      if (weight >= BATCH_WEIGHT) await send();
    }
    if (rows.length) await send();
    await sending;
  }

  function* entityRows(): Rows {
    for (const entity of entities) {
      const { ordinal, globalId, name = null } = entity;
      const id = ids[ordinal] as string;
      const record = JSON.stringify(
        recordOf(entity, entityKeyOf(revision, ordinal), id, properties.ordinalsOf(entity)),
      );
      const row = [
        ordinal,
        classes.column[ordinal],
        id,
        id === globalId ? null : globalId,
        name,
        searchTextOf(entity, entity.type?.name),
        record,
        optionalFieldsOf(entity, model.library),
      ];
      yield [row, 3 + record.length / 200];
    }
  }

  function* setEdgeRows(): Rows {
    for (const entity of entities)
      if (entity.sets.length) yield [[entity.ordinal, properties.ordinalsOf(entity)], entity.sets.length];
  }

  const kinds: EdgeKind[] = [];
  const labelled = classes.entries.map((entry) => ({ ...entry, labels: [entry.kind, entry.ifcClass] }));
  const entityNodes = write("entities/write", entityRows(), {
    revision: neo4j.int(revision),
    prefix: `${modelId}/`,
    classes: labelled,
  });
  // Batches that are written at the same time touch different nodes, so they cannot deadlock.
  const graph = allFinished([
    entityNodes.then(() => write("entities/write-edges", edgeRows(model, kinds), { kinds })),
    write("properties/write-sets", properties.rows()),
  ]).then(() => write("properties/write-set-edges", setEdgeRows()));
  // Edges keep Neo4j busy and leave this thread free to make the columns.
  await allFinished([
    graph,
    entityNodes.then(() => writeBlobs(database, revision, blobMakers(model, classes, properties))),
  ]);
}
