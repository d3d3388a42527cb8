import DataLoader from "dataloader";
import type { Database } from "./Database.js";
import { NODES_PER_ROW, type NodeRead, type Sized } from "./nodeReads.js";

/** What is parsed in one go. */
const MAX_POOLED_NODES = 8 * NODES_PER_ROW;

/** A statement costs far more than a node, so the few nodes that each of several requests wants are read by one. */
export class PooledReads {
  private readonly loaders = new Map<unknown, unknown>();

  constructor(private readonly database: Database) {}

  /** `own` is the request's database, and pays for its share. A long list gains nothing, and is read through that alone. */
  async read<Name, Value>(own: Database, read: NodeRead<Name, Value>, names: readonly Name[]) {
    const { budget } = own;
    if (!budget || names.length > NODES_PER_ROW) return read(own, names);
    const loader = this.loaderOf(read);
    const found = await budget.statement(() => Promise.all(names.map((name) => loader.load(name))));
    for (const sized of found) budget.chargeRead(sized?.[1] ?? 0);
    return found;
  }

  private loaderOf<Name, Value>(read: NodeRead<Name, Value>) {
    if (!this.loaders.has(read)) {
      const options = { cache: false, maxBatchSize: MAX_POOLED_NODES, batchScheduleFn: setImmediate };
      this.loaders.set(read, new DataLoader((names: readonly Name[]) => read(this.database, names), options));
    }
    return this.loaders.get(read) as DataLoader<Name, Sized<Value> | undefined>;
  }
}
