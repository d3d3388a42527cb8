import { setTimeout as sleep } from "node:timers/promises";
import type { QueryResult, Result, Session } from "neo4j-driver";
import type { Budget } from "../base/index.js";
import type { CypherParameters, DatabaseLogin, Effect, Run, Statement } from "./connection/index.js";
import {
  Connections,
  checkRoomOn,
  cypherOf,
  effectOf,
  explainFailure,
  isWorthRetrying,
  pauseAfter,
  Receipts,
  Silence,
  storyOf,
} from "./connection/index.js";

interface ReadOptions<Row> {
  bookmarks?: string[];
  timeoutMs?: number;
  /** For a statement that Neo4j answers at once, so that silence means a dead connection. */
  isInstant?: boolean;
  /** The bytes of a row that its request will hold. They are charged as the rows come. */
  weigh?(row: Row): number;
}

interface Attempt<Outcome> {
  mode: "READ" | "WRITE";
  timeout: number;
  bookmarks?: string[];
  isInstant?: boolean;
  /** Calls `committing` before it sends what may store something. */
  work(session: Session, committing: () => void): Promise<Outcome>;
}

/** Long enough for a cluster to elect a leader. */
const RETRY_FOR_MS = 15_000;
const INSTANT_MS = 1000;
/** The server enforces the time-out; this much later, it is taken not to answer at all. */
const SILENCE_MS = 2000;

const rowsOf = <Row>({ records }: QueryResult) => records.map((record) => record.toObject() as Row);

/** Runs every statement: each with a time-out, reads on readers, and all in causal order. */
export class Database {
  private readonly receipts: Receipts | undefined;

  constructor(
    readonly connection: DatabaseLogin,
    private readonly connections = new Connections(connection),
    readonly budget?: Budget,
  ) {
    this.receipts = connection.disk && !budget ? new Receipts(connection.disk.home) : undefined;
  }

  /** The same database for one request's reads, which wait their turn and end with the request. */
  within(budget: Budget): Database {
    return new Database(this.connection, this.connections, budget);
  }

  /** How many statements were sent. */
  get calls(): number {
    return this.connections.calls;
  }

  /** What a client passes to another Plenum process to see all that this one has written. */
  async bookmarks(): Promise<string[]> {
    return [...(await this.connections.bookmarkManager.getBookmarks())];
  }

  /** Makes all later statements come after what another thread has written. */
  follow(bookmarks: string[]): Promise<void> {
    return this.connections.bookmarkManager.updateBookmarks([], bookmarks);
  }

  /** Only the managed Neo4j's disk can be seen from here. */
  checkRoom(effect: Effect = "growth"): void {
    if (this.connection.disk) checkRoomOn(this.connection.disk, effect);
  }

  read<Row>(statement: Statement, parameters?: CypherParameters, options: ReadOptions<Row> = {}): Promise<Row[]> {
    const { bookmarks, isInstant, weigh, timeoutMs: timeout = this.connection.timeoutMs } = options;
    const work = async (session: Session) => {
      this.connections.calls++;
      const result = session.run(cypherOf(statement), parameters, { timeout });
      return weigh && this.budget ? chargedRows(result, weigh, this.budget) : rowsOf<Row>(await result);
    };
    const send = () => this.attempt({ mode: "READ", timeout, bookmarks, isInstant, work });
    return this.budget ? this.budget.statement(send) : send();
  }

  /** One statement as a transaction, on the leader. It is never sent again when its outcome is unknown. */
  write<Row>(statement: Statement, parameters?: CypherParameters, timeout = this.connection.timeoutMs): Promise<Row[]> {
    const work = async (session: Session, committing: () => void) => {
      const effect = effectOf(statement);
      this.checkRoom(effect);
      if (effect !== "none") committing();
      this.connections.calls++;
      return rowsOf<Row>(await session.run(cypherOf(statement), parameters, { timeout }));
    };
    return this.attempt({ mode: "WRITE", timeout, work });
  }

  /** `steps` runs again after a failure that left nothing behind, so it must be repeatable. */
  transaction<Outcome>(steps: (run: Run) => Promise<Outcome>): Promise<Outcome> {
    const timeout = this.connection.timeoutMs;
    const work = async (session: Session, committing: () => void) => {
      const transaction = session.beginTransaction({ timeout });
      const outcome = await steps(async <Row>(statement: Statement, parameters?: CypherParameters) => {
        this.checkRoom(effectOf(statement));
        this.connections.calls++;
        return rowsOf<Row>(await transaction.run(cypherOf(statement), parameters));
      });
      committing();
      await transaction.commit();
      return outcome;
    };
    return this.attempt({ mode: "WRITE", timeout, work });
  }

  close(): Promise<void> {
    return this.connections.close().finally(() => this.receipts?.close());
  }

  private async attempt<Outcome>({ mode, timeout, bookmarks, isInstant, work }: Attempt<Outcome>): Promise<Outcome> {
    const until = Date.now() + Math.min(timeout, RETRY_FOR_MS);
    for (let tries = 1; ; tries++) {
      let mayHaveCommitted = false;
      const committing = () => {
        mayHaveCommitted = true;
      };
      const startedAt = Date.now();
      const patience = isInstant && tries === 1 ? INSTANT_MS : timeout + SILENCE_MS;
      try {
        return await this.connections.withSession(mode, bookmarks, async (session) => {
          const outcome = await this.unlessGivenUp(work(session, committing), patience);
          if (mayHaveCommitted) this.receipts?.add(session.lastBookmarks());
          return outcome;
        });
      } catch (error) {
        if (Date.now() > until || !isWorthRetrying(error, tries, mayHaveCommitted))
          throw this.explained(error, timeout, Date.now() - startedAt);
      }
      await sleep(pauseAfter(tries));
    }
  }

  private unlessGivenUp<Outcome>(work: Promise<Outcome>, patienceMs: number): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      // An answer that came while the thread was busy is read before the next immediate.
      const timer = setTimeout(() => setImmediate(() => reject(new Silence())), patienceMs);
      const stopListening = this.budget?.onFailure(reject);
      work.then(resolve, reject).finally(() => {
        clearTimeout(timer);
        stopListening?.();
      });
    });
  }

  /** Whatever Neo4j says on a disk with no room, the disk is the cause. */
  private explained(error: unknown, timeout: number, tookMs: number): unknown {
    try {
      if (storyOf(error)) this.checkRoom("upkeep");
    } catch (full) {
      return Object.assign(full as Error, { cause: error });
    }
    return explainFailure(error, timeout, tookMs);
  }
}

function chargedRows<Row>(result: Result, weigh: (row: Row) => number, budget: Budget): Promise<Row[]> {
  return new Promise((resolve, reject) => {
    const rows: Row[] = [];
    result.subscribe({
      onNext(record) {
        try {
          const row = record.toObject() as Row;
          budget.chargeRead(weigh(row));
          rows.push(row);
        } catch (error) {
          reject(error);
        }
      },
      onCompleted: () => resolve(rows),
      onError: reject,
    });
  });
}
