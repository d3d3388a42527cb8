import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { Agent, type IncomingMessage, request } from "node:http";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { checkAgreement, timed } from "./measure.js";

export const PLENUM = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** A GraphQL server in a process of its own, on loopback. */
export class Server {
  private readonly agent = new Agent({ keepAlive: true });

  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {}

  /** Resolves when the process has printed its address. */
  static async start(args: string[], env: Record<string, string | undefined>): Promise<Server> {
    const child = spawn(process.execPath, args, {
      env: { ...process.env, NODE_ENV: "production", PLENUM_LOG_LEVEL: "warn", ...env },
      stdio: ["ignore", "pipe", "inherit"],
    });
    const kill = () => child.kill();
    process.once("exit", kill);
    child.once("exit", () => process.off("exit", kill));
    let output = "";
    const url = await new Promise<string>((resolve, reject) => {
      child.once("exit", () => reject(new Error(`The server did not start: ${output}`)));
      child.stdout?.on("data", (chunk) => {
        output += chunk;
        const found = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output);
        if (found) resolve(found[0]);
      });
    });
    return new Server(child, url);
  }

  send(method: string, path: string, body?: string | Readable): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const sent = request(
        this.url + path,
        { method, agent: this.agent, headers: { "content-type": "application/json" } },
        resolve,
      ).on("error", reject);
      if (typeof body === "object") body.pipe(sent);
      else sent.end(body);
    });
  }

  async ask<Data>(query: string, variables?: object, asOf?: string): Promise<Data> {
    const { data, errors } = JSON.parse(
      await text(
        await this.send("POST", asOf ? `/graphql?asOf=${asOf}` : "/graphql", JSON.stringify({ query, variables })),
      ),
    );
    if (errors) throw new Error(errors[0].message);
    return data;
  }

  async load(modelId: string, path: string): Promise<void> {
    const response = await this.send(
      "PUT",
      `/projects/${modelId.replace("/", "/models/")}`,
      createReadStream(path, { highWaterMark: 2 ** 20 }),
    );
    const answer = await text(response);
    if (response.statusCode !== 201) throw new Error(`Importing ${path} gave ${answer}`);
  }

  async edit(edits: object[]): Promise<void> {
    const { entitiesEdit } = await this.ask<{ entitiesEdit: { userErrors: object[] } }>(
      "mutation ($edits: [EntityEditInput!]!) { entitiesEdit(edits: $edits) { userErrors { message } } }",
      { edits },
    );
    checkAgreement("an edit", entitiesEdit.userErrors, []);
  }

  async settled(project: string): Promise<void> {
    type Answer = { project: { settled: boolean } };
    while (!(await this.ask<Answer>(`{ project(id: "${project}") { settled } }`)).project.settled) await sleep(50);
  }

  /** Gives the time until the revision was visible, and returns once the project has settled too. */
  async timedLoad(modelId: string, path: string): Promise<number> {
    const time = await timed(() => this.load(modelId, path));
    await this.settled(modelId.slice(0, modelId.indexOf("/")));
    return time;
  }

  /** In bytes, from Linux's /proc; NaN elsewhere. */
  memory(which: "now" | "peak"): number {
    if (process.platform !== "linux") return Number.NaN;
    return (
      Number(
        new RegExp(`${which === "now" ? "VmRSS" : "VmHWM"}:\\s+(\\d+)`).exec(
          readFileSync(`/proc/${this.child.pid}/status`, "utf8"),
        )?.[1],
      ) * 1024
    );
  }

  async stop(): Promise<void> {
    this.agent.destroy();
    if (this.child.exitCode === null && this.child.kill()) await once(this.child, "exit");
  }
}
