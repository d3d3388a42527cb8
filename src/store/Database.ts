import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import neo4j, { type Driver, Neo4jError, type QueryResult, type Session } from "neo4j-driver";
import { DatabaseError, InputError, once } from "../base/index.js";

export interface DatabaseLogin {
  uri: string;
  username: string;
  password: string;
  database?: string;
  timeoutMs: number;
}

/** The name of a file in cypher/, or text that was built in code. */
export type Statement = string | { text: string };
export type CypherParameters = Record<string, unknown>;
export type Run = <Row>(statement: Statement, parameters?: CypherParameters) => Promise<Row[]>;

export const CYPHER_FOLDER = new URL("../../cypher/", import.meta.url);
const fileText = once((name: string) => readFileSync(new URL(`${name}.cypher`, CYPHER_FOLDER), "utf8"));
const textOf = (statement: Statement) => (typeof statement === "string" ? fileText(statement) : statement.text);
const rowsOf = <Row>({ records }: QueryResult) => records.map((record) => record.toObject() as Row);
const codeOf = (error: unknown) => (error instanceof Neo4jError ? error.code : "");

const AWAY =
  /^(ServiceUnavailable|SessionExpired|N\/A)$|DatabaseUnavailable|NotALeader|Transaction\.Terminated$|BookmarkTimeout/;
/** After these the transaction is known to have left nothing behind. */
const ROLLED_BACK = /DeadlockDetected|NotALeader|Transaction\.Outdated/;
const MAX_ATTEMPTS = 8;

/** Runs every statement: each with a time-out, reads on readers, and all in causal order. */
export class Database {
  /** How many statements were sent. */
  calls = 0;
  private readonly driver: Driver;
  private readonly bookmarkManager = neo4j.bookmarkManager();

  constructor(readonly connection: DatabaseLogin) {
    this.driver = neo4j.driver(connection.uri, neo4j.auth.basic(connection.username, connection.password), {
      disableLosslessIntegers: true,
      connectionTimeout: 3000,
      connectionAcquisitionTimeout: connection.timeoutMs,
      telemetryDisabled: true,
      notificationFilter: { minimumSeverityLevel: "OFF" },
    });
  }

  /** What a client passes to another Plenum process to see all that this one has written. */
  async bookmarks(): Promise<string[]> {
    return [...(await this.bookmarkManager.getBookmarks())];
  }

  /** Makes all later statements come after what another thread has written. */
  follow(bookmarks: string[]): Promise<void> {
    return this.bookmarkManager.updateBookmarks([], bookmarks);
  }

  read<Row>(
    statement: Statement,
    parameters?: CypherParameters,
    options: { bookmarks?: string[]; timeoutMs?: number } = {},
  ): Promise<Row[]> {
    const { bookmarks, timeoutMs: timeout = this.connection.timeoutMs } = options;
    return this.attempt("READ", timeout, bookmarks, async (session) => {
      this.calls++;
      return rowsOf<Row>(await session.run(textOf(statement), parameters, { timeout }));
    });
  }

  /** One statement as a transaction. It is never sent again when its outcome is unknown. */
  write<Row>(statement: Statement, parameters?: CypherParameters, timeout = this.connection.timeoutMs): Promise<Row[]> {
    return this.attempt("WRITE", timeout, undefined, async (session) => {
      this.calls++;
      return rowsOf<Row>(await session.run(textOf(statement), parameters, { timeout }));
    });
  }

  /** `work` runs again after a deadlock, so it must be repeatable. */
  transaction<Result>(work: (run: Run) => Promise<Result>): Promise<Result> {
    const timeout = this.connection.timeoutMs;
    return this.attempt("WRITE", timeout, undefined, async (session) => {
      const transaction = session.beginTransaction({ timeout });
      const result = await work(async <Row>(statement: Statement, parameters?: CypherParameters) => {
        this.calls++;
        return rowsOf<Row>(await transaction.run(textOf(statement), parameters));
      });
      await transaction.commit();
      return result;
    });
  }

  close(): Promise<void> {
    return this.driver.close();
  }

  private async attempt<Result>(
    mode: "READ" | "WRITE",
    timeout: number,
    bookmarks: string[] | undefined,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      const { database } = this.connection;
      const session = this.driver.session({
        database,
        defaultAccessMode: mode,
        bookmarks,
        bookmarkManager: this.bookmarkManager,
        fetchSize: -1,
      });
      let timer: NodeJS.Timeout | undefined;
      // The server enforces the time-out; this one is for a server that no longer answers at all.
      const silence = new Promise<never>((_, reject) => {
        timer = setTimeout(
          () => reject(new DatabaseError("DATABASE_UNAVAILABLE", "The database does not answer.")),
          timeout + 2000,
        );
      });
      try {
        return await Promise.race([work(session), silence]);
      } catch (error) {
        // A pooled connection may have died unnoticed, so a read gets a second try.
        const again = ROLLED_BACK.test(codeOf(error)) || (mode === "READ" && attempt === 1 && AWAY.test(codeOf(error)));
        if (!again || attempt === MAX_ATTEMPTS) throw translated(error, timeout);
      } finally {
        clearTimeout(timer);
        session.close().catch(() => {});
      }
      await sleep(Math.random() * 10 * 2 ** attempt);
    }
  }
}

function translated(cause: unknown, timeout: number): unknown {
  const code = codeOf(cause);
  if (/TransactionTimedOut|LockClientStopped|LockAcquisitionTimeout/.test(code)) {
    return new DatabaseError(
      "TIMEOUT",
      `The database took longer than ${timeout} ms (PLENUM_DATABASE_TIMEOUT_MS). Ask for less, or narrow the filter.`,
      { cause },
    );
  }
  if (/InvalidBookmark/.test(code)) return new InputError("Plenum-Bookmark must be sent back as it was received.");
  if (/Security\./.test(code))
    return new DatabaseError("STORE_UNUSABLE", "Neo4j refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.", {
      cause,
    });
  if (/DatabaseNotFound/.test(code))
    return new DatabaseError("STORE_UNUSABLE", "Neo4j has no such database. Check NEO4J_DATABASE.", { cause });
  return AWAY.test(code)
    ? new DatabaseError("DATABASE_UNAVAILABLE", "The database cannot be reached. Try again shortly.", { cause })
    : cause;
}
