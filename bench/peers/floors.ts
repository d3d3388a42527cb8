// The least that Neo4j needs to hold a model. Nothing here shares Plenum's layout.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { batchesOf } from "../../dist/base/index.js";
import { type FileModel, type PropertySet, storedValueOf } from "../../dist/model/index.js";
import { bufferSource, readModel } from "../../dist/read/index.js";
import { type Bench, withBench } from "../Bench.js";
import { timed } from "../measure.js";

const BATCH_ROWS = 5000;
const PIECE_BYTES = 4 * 2 ** 20;

/** Numbers things by what they say, so that equal ones are stored once. */
class Distinct<Row> {
  readonly rows: Row[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(row: Row): number {
    const text = JSON.stringify(row);
    const number = this.numbers.get(text) ?? this.rows.push(row) - 1;
    this.numbers.set(text, number);
    return number;
  }
}

function rowsOf({ entities }: FileModel) {
  const [values, sets] = [new Distinct<unknown[]>(), new Distinct<[string, number[]]>()];
  const known = new Map<PropertySet, number>();
  function numberOf(set: PropertySet): number {
    const members = () => set.properties.map(({ fact }) => values.numberOf([fact.name, storedValueOf(fact)]));
    const number = known.get(set) ?? sets.numberOf([set.name, members()]);
    known.set(set, number);
    return number;
  }
  const held = entities.map((entity) => [entity.globalId, entity.name ?? null, entity.sets.map(numberOf)] as const);
  return { values: values.rows, sets: sets.rows, entities: held };
}

/** Gives the nodes' ids, so that an edge needs no index to find them. */
async function create(bench: Bench, text: string, rows: readonly unknown[], atOnce: number): Promise<number[]> {
  const ids: number[][] = [];
  const batches = [...batchesOf(rows, BATCH_ROWS)].entries();
  async function lane(): Promise<void> {
    for (const [index, batch] of batches) {
      const [row] = await bench.cypher<{ ids: number[] }>(
        `UNWIND $rows AS row ${text} RETURN collect(toFloat(id(node))) AS ids`,
        { rows: batch },
      );
      ids[index] = row?.ids ?? [];
    }
  }
  await Promise.all(Array.from({ length: atOnce }, lane));
  return ids.flat();
}

const edgesTo = (targets: string) =>
  `CALL (node, row) { UNWIND ${targets} AS id MATCH (target) WHERE id(target) = toInteger(id) CREATE (node)-[:HAS]->(target) }`;

/** A node for each entity, distinct set and distinct value, and the edges between them; no index, and no other edge. */
async function writeLeastGraph(bench: Bench, { values, sets, entities }: ReturnType<typeof rowsOf>): Promise<void> {
  const valueIds = await create(bench, "CREATE (node:Value {name: row[0], value: row[1]})", values, 2);
  // Edges to shared nodes would lock each other out.
  const setIds = await create(
    bench,
    `CREATE (node:Set {name: row[0]}) WITH node, row ${edgesTo("row[1]")}`,
    sets.map(([name, members]) => [name, members.map((member) => valueIds[member])]),
    1,
  );
  await create(
    bench,
    `CREATE (node:Thing {id: row[0], name: row[1]}) WITH node, row ${edgesTo("row[2]")}`,
    entities.map(([id, name, held]) => [id, name, held.map((set) => setIds[set])]),
    1,
  );
}

async function writeZipped(bench: Bench, bytes: Buffer): Promise<void> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = gzipSync(bytes.subarray(at, at + PIECE_BYTES), { level: 1 }).toString("base64");
    await bench.cypher("CREATE (:Source {piece: $piece})", { piece });
  }
}

/** The times to store a file's bytes and its least graph, in a Neo4j that has stored `warmUp` first. */
export async function storingFloors(path: string, warmUp: string): Promise<number[]> {
  let times: number[] = [];
  await withBench(async (bench) => {
    for (const bytes of [warmUp, path].map((each) => readFileSync(each))) {
      const rows = rowsOf(await readModel(bufferSource(bytes)));
      times = [await timed(() => writeZipped(bench, bytes)), await timed(() => writeLeastGraph(bench, rows))];
    }
  });
  return times;
}
