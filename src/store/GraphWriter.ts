import { type EntityKey, groupBy, unique } from "../base/index.js";
import type { CypherParameters, Statement } from "./connection/index.js";
import type { Database } from "./Database.js";
import { type Lease, renewLease } from "./leases.js";
import { drain } from "./sweep.js";

/** A transaction lives in Neo4j's heap, so a batch is bounded. One edge weighs 1. */
const BATCH_WEIGHT = 10_000;

export interface GraphEdge {
  type: string;
  from: EntityKey;
  to: EntityKey;
  properties?: Record<string, string>;
}

export type WeighedRows = Iterable<[row: unknown, weight: number]>;

const endsOf = ({ type, from, to }: GraphEdge) => `${type} ${from} ${to}`;
const propertiesText = ({ properties }: GraphEdge) =>
  properties ? JSON.stringify(Object.entries(properties).sort()) : "";

/**
 * Writes the public graph under a project's lease. Statements are gathered into transactions of a bounded size, so a small
 * change is one transaction. The next is filled while Neo4j writes the last.
 */
export class GraphWriter {
  private statements: [Statement, CypherParameters][] = [];
  private weight = 0;
  private sending: Promise<unknown> | undefined;

  constructor(
    private readonly database: Database,
    private readonly lease: Lease,
  ) {}

  add(statement: Statement, parameters: CypherParameters): void {
    this.statements.push([statement, parameters]);
  }

  async addRows(statement: string, source: WeighedRows, parameters: CypherParameters = {}): Promise<void> {
    let rows: unknown[] = [];
    for (const [row, weight] of source) {
      if (!rows.length) this.add(statement, { ...parameters, rows });
      rows.push(row);
      this.weight += weight;
      if (this.weight < BATCH_WEIGHT) continue;
      await this.send();
      rows = [];
    }
  }

  addEach(statement: string, rows: readonly unknown[], weight: number): Promise<void> {
    const weighed = rows.map((row): [unknown, number] => [row, weight]);
    return this.addRows(statement, weighed);
  }

  addEdges(edges: Iterable<GraphEdge>): Promise<void> {
    const kinds: Pick<GraphEdge, "type" | "properties">[] = [];
    const indexes = new Map<string, number>();
    // Edges of one kind from one node share a row, which saves looking that node up.
    function* rows(): WeighedRows {
      let row: [from: EntityKey, to: EntityKey[], kind: number] | undefined;
      for (const edge of edges) {
        const signature = edge.type + propertiesText(edge);
        const kind = indexes.get(signature) ?? kinds.push({ type: edge.type, properties: edge.properties ?? {} }) - 1;
        indexes.set(signature, kind);
        if (row?.[0] === edge.from && row[2] === kind && row[1].length < 1000) row[1].push(edge.to);
        else {
          if (row) yield [row, row[1].length];
          row = [edge.from, [edge.to], kind];
        }
      }
      if (row) yield [row, row[1].length];
    }
    return this.addRows("graph/add-edges", rows(), { kinds });
  }

  /** Where the edges of one type between two nodes differ, all are removed and written again, so this can be done twice. */
  async replaceEdges(before: Iterable<GraphEdge>, after: Iterable<GraphEdge>): Promise<void> {
    const [old, wanted] = [groupBy(before, endsOf), groupBy(after, endsOf)];
    const textOf = (between?: GraphEdge[]) => between?.map(propertiesText).sort().join();
    const differing = unique([...old.keys(), ...wanted.keys()]).filter(
      (ends) => textOf(old.get(ends)) !== textOf(wanted.get(ends)),
    );
    const outdated = differing.map((ends) => (old.get(ends) ?? wanted.get(ends))?.[0] as GraphEdge);
    const rows = outdated.map(({ from, to, type }) => [from, to, type]);
    await this.addEach("graph/remove-edges", rows, 0.5);
    await this.addEdges(differing.flatMap((ends) => wanted.get(ends) ?? []));
  }

  /** Runs at once, after all that was added before. */
  async read<Row>(statement: string, parameters: CypherParameters): Promise<Row[]> {
    await this.finish();
    return this.transaction<Row>([[statement, parameters]]);
  }

  /** Deletes a few nodes at a time, until there are none left. */
  async drain(statement: string, parameters: CypherParameters): Promise<void> {
    await this.finish();
    await drain((...call) => this.transaction([call as [Statement, CypherParameters]]), statement, parameters);
  }

  async finish(): Promise<void> {
    if (this.statements.length) await this.send();
    await this.sending;
  }

  private async send(): Promise<void> {
    const { statements } = this;
    [this.statements, this.weight] = [[], 0];
    await this.sending;
    this.sending = this.transaction(statements);
    // A failure is thrown by whichever call waits for it next.
    this.sending.catch(() => {});
    await new Promise(setImmediate);
  }

  /** Gives the rows of the last statement. */
  private transaction<Row>(statements: [Statement, CypherParameters][]): Promise<Row[]> {
    return this.database.transaction(async (run) => {
      const results = statements.map((call) => run<Row>(...call));
      const [rows] = await Promise.all([Promise.all(results), renewLease(run, this.lease)]);
      return rows.at(-1) ?? [];
    });
  }
}
