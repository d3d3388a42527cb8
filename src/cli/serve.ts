import { once } from "node:events";
import { createReadStream } from "node:fs";
import { type AddressInfo, createServer as createSocketServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type Services, Sessions } from "../access/index.js";
import { FileError, InputError, quoted } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import { WebhookSender } from "../live/index.js";
import { sweep } from "../store/index.js";
import { OperatingSystem } from "../system/index.js";
import { summaryOf } from "../writes/index.js";
import { describeImport, warnIfReplaced } from "./importReport.js";
import { type ModelFile, modelFiles } from "./modelFiles.js";
import { loadSample, SAMPLE_PROJECT } from "./sample.js";
import { print, say, showProgress } from "./terminal.js";
import { type StoreOptions, withServices } from "./withServices.js";

export interface ServeOptions extends StoreOptions {
  project?: string;
  host: string;
  port: number;
  prefix?: string;
  allowAnonymous?: boolean;
}

const CHORES_WAIT_MS = 1000;

/** Better known before the database is started than after. */
async function checkPortIsFree({ host, port }: ServeOptions): Promise<void> {
  const probe = createSocketServer().listen(port, host);
  try {
    await once(probe, "listening");
    await once(probe.close(), "close");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === "EADDRINUSE"
        ? `Port ${port} is in use. Choose another with --port.`
        : `Cannot listen on ${host}:${port} (${code}).`,
    );
  }
}

async function importFile({ importer }: Services, { path, fileName, modelId }: ModelFile): Promise<void> {
  try {
    const { done } = await importer.submit(
      modelId,
      { fileName },
      createReadStream(path, { highWaterMark: 2 ** 20 }),
      (fraction) => showProgress(fileName, fraction),
    );
    const imported = await done.finally(() => showProgress(fileName, null));
    print(describeImport(summaryOf(imported), imported.commit !== undefined));
    warnIfReplaced(summaryOf(imported));
  } catch (error) {
    throw error instanceof FileError
      ? new InputError(`${path}${error.line ? `:${error.line}` : ""}: ${error.message} (${error.code})`)
      : error;
  }
}

async function keepHouse({ database, settings, recorder, logger }: Services, signal: AbortSignal): Promise<void> {
  const times = { leaseMs: settings.leaseSeconds * 1000, graceMs: settings.sweepGraceSeconds * 1000 };
  // The first round waits a moment, so as not to slow the first answers.
  for (
    let wait = Math.min(3, settings.sweepEverySeconds);
    await sleep(wait * 1000, true, { signal }).catch(() => false);
    wait = settings.sweepEverySeconds
  ) {
    await Promise.all([sweep(database, times, signal), recorder.file()]).catch((err) =>
      logger.warn({ err }, "sweep failed; it will be tried again"),
    );
  }
}

function greeting(url: string, project: string | undefined, prefix: string | undefined): string {
  const query = project
    ? `{ summary(filter: { project: "${project}" }, groupBy: [{ field: IFC_CLASS }]) { rows { keys count } } }`
    : '{ elements(filter: { classes: ["IfcCoolingTower"] }) { nodes { name parts { nodes { name ifcClass } } } } }';
  return [
    "",
    `Plenum is running at ${url}`,
    `GraphQL:  ${url}/graphql`,
    ...(prefix ? [`Subgraph: ${url}/subgraph`] : []),
    "",
    project
      ? "Try this, to count what the project holds:"
      : "Try this, to see the cooling towers and the fans inside them:",
    `  ${new OperatingSystem().postCommand(`${url}/graphql`, JSON.stringify({ query }))}`,
    "",
    "Stop with Ctrl-C.",
  ].join("\n");
}

/** Meant for the time in which Neo4j starts, and waits until that has been launched. */
async function loadServer({ prefix = "" }: ServeOptions) {
  await sleep(200);
  const { createServer, schemaWithPrefix } = await import("../http/index.js");
  for (const each of ["", prefix]) schemaWithPrefix(each);
  return createServer;
}

export async function serve(paths: string[], options: ServeOptions): Promise<void> {
  const files = modelFiles(paths, options);
  if (options.prefix !== undefined && !/^[A-Z][A-Za-z\d]*$/.test(options.prefix)) {
    throw new InputError(
      `--prefix takes letters and digits, starting with a capital, such as Bim; got ${quoted(options.prefix)}.`,
    );
  }
  await checkPortIsFree(options);
  const loading = loadServer(options);
  await withServices(options, async (services, { signal, finishGently }) => {
    const { importer, settler, snapshots, logger } = services;
    const app = await (await loading)(new Sessions(services), options);
    const isNew = (await snapshots.take()).lastEvent === 0;
    if (isNew && !files.length) await loadSample(services, (file) => importFile(services, file));
    for (const file of files) await importFile(services, file);
    await app.listen({ host: options.host, port: options.port });
    finishGently();
    const host = ["0.0.0.0", "::"].includes(options.host)
      ? "localhost"
      : options.host.includes(":")
        ? `[${options.host}]`
        : options.host;
    const projects = [...snapshots.lastSeen().current.keys()].map(projectOf);
    const shown = files[0] ? projectOf(files[0].modelId) : projects.includes(SAMPLE_PROJECT) ? undefined : projects[0];
    print(greeting(`http://${host}:${(app.server.address() as AddressInfo).port}`, shown, options.prefix));

    // Neo4j plans each statement when it first sees it, and the first questions should not wait behind these.
    await sleep(CHORES_WAIT_MS, undefined, { signal }).catch(() => {});
    settler.watchAll();
    const rereading = importer.rereadOutdated((err, revision) =>
      logger.error(
        { err, model: revision?.modelId, revision: revision?.number },
        "could not read a revision's source again",
      ),
    );
    const sender = new WebhookSender(services.database.connection, services.settings, (err, webhook) =>
      logger.warn({ err, webhook }, "a webhook was not delivered"),
    );
    await keepHouse(services, signal);
    if (process.stderr.isTTY) say("\nFinishing what is under way …");
    await app.close();
    await Promise.all([importer.close(), rereading, sender.close()]);
  });
}
