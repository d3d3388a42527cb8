import neo4j, { type Driver, type Session } from "neo4j-driver";
import { gatherWritesTo } from "./gatherWrites.js";
import { isSilence } from "./retries.js";
import type { StoreDisk } from "./storeDisk.js";

export interface DatabaseLogin {
  uri: string;
  username: string;
  password: string;
  database?: string;
  timeoutMs: number;
  /** Of the managed Neo4j. */
  disk?: StoreDisk;
}

const POOL_SIZE = 100;
const CONNECT_TIMEOUT_MS = 3000;
/** Firewalls and load balancers forget idle connections without a word, some after four minutes. */
const CONNECTION_LIFETIME_MS = 180_000;
const CHECK_WHEN_IDLE_MS = 5000;

interface Pool {
  driver: Driver;
  sessions: number;
}

/** The driver's pool of connections, which is replaced as a whole once its connections have gone silent. */
export class Connections {
  /** How many statements were sent. */
  calls = 0;
  readonly bookmarkManager = neo4j.bookmarkManager();
  private pool: Pool;
  private readonly retired = new Set<Pool>();

  constructor(private readonly login: DatabaseLogin) {
    this.pool = this.newPool();
  }

  private newPool(): Pool {
    const { uri, username, password } = this.login;
    gatherWritesTo(Number(URL.canParse(uri) && new URL(uri).port) || 7687);
    const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), {
      disableLosslessIntegers: true,
      maxConnectionPoolSize: POOL_SIZE,
      maxConnectionLifetime: CONNECTION_LIFETIME_MS,
      connectionLivenessCheckTimeout: CHECK_WHEN_IDLE_MS,
      connectionTimeout: CONNECT_TIMEOUT_MS,
      connectionAcquisitionTimeout: CONNECT_TIMEOUT_MS + 500,
      telemetryDisabled: true,
      notificationFilter: { minimumSeverityLevel: "OFF" },
    });
    return { driver, sessions: 0 };
  }

  /** Closing the session stops its statement, if that is still running. */
  async withSession<Result>(
    mode: "READ" | "WRITE",
    bookmarks: string[] | undefined,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const { pool, bookmarkManager } = this;
    const { database } = this.login;
    const session = pool.driver.session({
      database,
      defaultAccessMode: mode,
      bookmarks,
      bookmarkManager,
      fetchSize: -1,
    });
    pool.sessions++;
    try {
      return await work(session);
    } catch (error) {
      // The driver's own check of an idle connection waits without end where packets are dropped.
      if (isSilence(error) && pool === this.pool && pool.sessions < POOL_SIZE) {
        this.retired.add(pool);
        this.pool = this.newPool();
      }
      throw error;
    } finally {
      session.close().catch(() => {});
      if (--pool.sessions === 0 && this.retired.delete(pool)) pool.driver.close().catch(() => {});
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.pool, ...this.retired].map(({ driver }) => driver.close()));
  }
}
