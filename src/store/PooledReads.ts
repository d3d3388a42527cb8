import DataLoader from "dataloader";
import type { Database } from "./Database.js";
import { readRecords, type Sized } from "./packs.js";

/** A longer list gains nothing from sharing a statement. */
const FEW_RECORDS = 25;

/** A statement costs far more than a record, so the few records that each of several requests wants are read by one. */
export class PooledReads {
  private readonly loader: DataLoader<string, Sized<object>>;

  constructor(database: Database) {
    const options = { cache: false, maxBatchSize: 8 * FEW_RECORDS, batchScheduleFn: setImmediate };
    this.loader = new DataLoader((names) => readRecords(database, names), options);
  }

  /** `own` is the request's database, and pays for its share. */
  async records(own: Database, names: readonly string[]): Promise<Sized<object>[]> {
    const { budget } = own;
    if (!budget || names.length > FEW_RECORDS) return readRecords(own, names);
    const found = await budget.statement(() => Promise.all(names.map((name) => this.loader.load(name))));
    for (const [, length] of found) budget.chargeRead(length);
    return found;
  }
}
