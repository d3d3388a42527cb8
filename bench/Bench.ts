import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";
import { Database, DEFAULT_NEO4J_VERSION, LocalNeo4j } from "../dist/store/index.js";
import { type CampusOptions, generateCampus } from "./campus/generateCampus.js";
import { PLENUM, Server } from "./Server.js";

export const WORK = fileURLToPath(new URL(".work", import.meta.url));
const CACHE = process.env.PLENUM_CACHE || envPaths("plenum", { suffix: "" }).cache;

/** The managed Neo4j makes a checkpoint every 20 seconds, and looks every 10 whether one is due. */
const CHECKPOINT_MS = 35_000;
/** Neo4j keeps a long text in records of 128 bytes, of which 120 are the text's. */
const STRING_OVERHEAD = 128 / 120;
const FILE_BYTES = `MATCH (block:Block) WHERE block.name CONTAINS ' source ' OR block.name CONTAINS ' geometry '
  RETURN sum(block.length) AS bytes`;
/** In stores of format 4. These blobs hold the columns too, which makes that graph seem a little smaller. */
const EARLIER_FILE_BYTES = "MATCH (blob:Blob) RETURN sum(size(blob.bytes)) AS bytes";

export const neo4jIn = (dataFolder: string): LocalNeo4j =>
  new LocalNeo4j({
    dataFolder,
    cacheFolder: CACHE,
    version: DEFAULT_NEO4J_VERSION,
    javaHome: process.env.JAVA_HOME,
    say() {},
  });

/** Generated once, and kept between runs. */
export function campusFile(options: CampusOptions): string {
  const path = join(WORK, `campus-${Object.entries(options).flat().join("-")}.ifc`);
  if (!existsSync(path)) {
    mkdirSync(WORK, { recursive: true });
    generateCampus(`${path}.partial`, options);
    renameSync(`${path}.partial`, path);
  }
  return path;
}

export const warmUpFile = (): string => campusFile({ elements: 10_000, seed: 2 });

/** A scratch Neo4j with default settings, and the servers on it. */
export class Bench {
  readonly database: Database;
  readonly env: Record<string, string>;
  private readonly servers: Server[] = [];
  private readonly imports = new Map<string, Promise<number>>();
  private main: Promise<Server> | undefined;
  private stopping: Promise<number> | undefined;

  private constructor(
    private readonly neo4j: LocalNeo4j,
    private readonly folder: string,
    private readonly program: string,
  ) {
    const { uri, username, password } = neo4j.login;
    this.database = new Database({ uri, username, password, database: "neo4j", timeoutMs: 600_000 });
    this.env = {
      NEO4J_URI: uri,
      NEO4J_PASSWORD: password,
      NEO4J_DATABASE: "neo4j",
      PLENUM_MAX_REQUESTS_PER_MINUTE: "10000000",
    };
  }

  static async start(program: string): Promise<Bench> {
    mkdirSync(WORK, { recursive: true });
    const dataFolder = mkdtempSync(join(WORK, "data-"));
    const neo4j = neo4jIn(dataFolder);
    await neo4j.start();
    return new Bench(neo4j, dataFolder, program);
  }

  /** A new process, so its caches are cold. */
  async serve(env: Record<string, string> = {}, args = [this.program, "serve", "--port", "0"]): Promise<Server> {
    const server = await Server.start(args, { ...this.env, ...env });
    this.servers.push(server);
    return server;
  }

  /** The one that the parts share. Neo4j's code is compiled by a first import before anything is timed. */
  server(): Promise<Server> {
    this.main ??= this.serve().then(async (server) => {
      await server.timedLoad("warm/up", warmUpFile());
      return server;
    });
    return this.main;
  }

  /** Imports the campus of this size as `campusN/model`, once, and gives the time that it took. */
  campus(elements: number): Promise<number> {
    const modelId = `campus${elements}/model`;
    const path = campusFile({ elements });
    if (!this.imports.has(modelId))
      this.imports.set(
        modelId,
        this.server().then((server) => server.timedLoad(modelId, path)),
      );
    return this.imports.get(modelId) as Promise<number>;
  }

  async revisionKey(modelId: string): Promise<number> {
    const [row] = await this.cypher<{ key: number }>(
      "MATCH (:Model {id: $modelId})-[:CURRENT]->(revision) RETURN revision.key AS key",
      { modelId },
    );
    return row?.key as number;
  }

  cypher<Row>(text: string, parameters: Record<string, unknown> = {}): Promise<Row[]> {
    return this.database.write<Row>({ text }, parameters);
  }

  /** Of the store files. They are complete only after a checkpoint. */
  private diskBytes(): number {
    const store = join(this.folder, "neo4j", "data", "databases", "neo4j");
    return readdirSync(store, { recursive: true, encoding: "utf8" }).reduce(
      (sum, name) => sum + statSync(join(store, name)).size,
      0,
    );
  }

  /** The store less the files' sources and meshes. */
  async graphBytes(): Promise<number> {
    await sleep(CHECKPOINT_MS);
    const [files] = await this.cypher<{ bytes: number }>(this.program === PLENUM ? FILE_BYTES : EARLIER_FILE_BYTES);
    return this.diskBytes() - (files?.bytes ?? 0) * STRING_OVERHEAD;
  }

  /** Gives the size that the store had. Ctrl-C and the part that it breaks both wait for the same end. */
  stop(): Promise<number> {
    this.stopping ??= this.stopAll();
    return this.stopping;
  }

  private async stopAll(): Promise<number> {
    await Promise.all(this.servers.map((server) => server.stop()));
    await this.database.close();
    await this.neo4j.stop();
    const bytes = this.diskBytes();
    rmSync(this.folder, { recursive: true, force: true });
    return bytes;
  }
}

export const running = new Set<Bench>();

/** For a part that needs a Neo4j with nothing else in it. Gives the size that the store had. */
export async function withBench(work: (bench: Bench) => Promise<void>, program = PLENUM): Promise<number> {
  const bench = await Bench.start(program);
  running.add(bench);
  const failure = await work(bench).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  const bytes = await bench.stop();
  running.delete(bench);
  if (failure) throw failure.error;
  return bytes;
}
