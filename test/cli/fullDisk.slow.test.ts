import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { OperatingSystem } from "../../src/system/OperatingSystem.js";
import { plenum, serve } from "../support/command.js";
import { Feeders } from "../support/feeders.js";
import { guid, Ifc, samplePath } from "../support/ifc.js";
import { scratchFolder } from "../support/neo4j.js";

// One store on a small file system. The tests run in order.
const folder = scratchFolder();
const [disk, temporary] = [join(folder, "disk"), join(folder, "tmp")];
function mount(path, size) {
  mkdirSync(path);
  return spawnSync("mount", ["-t", "tmpfs", "-o", `size=${size}`, "tmpfs", path]).status === 0;
}
const isMounted = mount(disk, "600m") && mount(temporary, "8m");
const NO_MOUNT = "a small file system cannot be mounted here";
// A full disk may restart Neo4j, which then plans each statement anew. On a busy machine that nears the usual 30 s.
const ENV = { PLENUM_DATA: join(disk, "data"), TMPDIR: temporary, PLENUM_DATABASE_TIMEOUT_MS: "100000" };
const home = join(disk, "data", "neo4j");
const PATIENCE = { timeout: 120_000, interval: 200 };
const feeders = new Feeders();
let server;
afterAll(async () => {
  await server?.stop();
  for (const path of [disk, temporary]) spawnSync("umount", [path]);
  rmSync(folder, { recursive: true, force: true });
});

function fill(path) {
  const file = openSync(join(path, "filler"), "a");
  try {
    for (const piece = Buffer.alloc(2 ** 20); ; ) writeSync(file, piece);
  } catch (error) {
    if (error.code !== "ENOSPC") throw error;
  } finally {
    closeSync(file);
  }
}
const free = (path) => rmSync(join(path, "filler"));

function version(number) {
  const file = new Ifc();
  for (let i = 0; i < 1500; i++)
    file.define(file.entity("IfcWall", `W${i}x`), "S", { Version: `IFCINTEGER(${number})`, Own: `IFCINTEGER(${i})` });
  return file;
}
const answers = async () => Boolean((await server.request("{ elements { totalCount } }")).data?.elements.totalCount);

it("a full temporary folder is named", async ({ skip }) => {
  server = await serve([samplePath("hvac"), "--project", "riverside"], ENV);
  skip(!isMounted, NO_MOUNT);
  fill(temporary);
  const { status, body } = await server.put("full/m", version(0));
  free(temporary);
  expect([status, body.error]).toEqual([
    507,
    { code: "STORAGE_FULL", message: expect.stringContaining("temporary folder") },
  ]);
});

it("a disk that fills amid writes refuses them, answers reads, and loses nothing", { timeout: 400_000 }, async ({
  skip,
}) => {
  skip(!isMounted, NO_MOUNT);
  const [statuses, imported, surprises] = [[], [], []];
  let isImporting = true;
  const importing = (async () => {
    for (let number = 1; isImporting; number++) {
      const { status, body } = await server.put("full/m", version(number)).catch(() => ({}));
      if (status) statuses.push(status);
      if (status && ![201, 503, 507].includes(status)) surprises.push({ status, body });
      if (status === 201) imported.push([body.revision, number]);
    }
  })();
  await feeders.start(server);
  await expect.poll(() => imported.length, PATIENCE).toBeGreaterThan(0);
  fill(disk);
  await expect.poll(() => statuses.at(-1) === 507 && feeders.refusals.has("STORAGE_FULL"), PATIENCE).toBe(true);
  await expect.poll(answers, PATIENCE).toBe(true);
  free(disk);
  await expect.poll(() => statuses.at(-1), PATIENCE).toBe(201);
  isImporting = false;
  await Promise.all([importing, feeders.stop()]);

  expect(surprises).toEqual([]);
  expect([...feeders.refusals].filter((code) => !["STORAGE_FULL", "DATABASE_UNAVAILABLE"].includes(code))).toEqual([]);
  await feeders.check(server);
  for (const [revision, number] of imported) {
    const filter = `{ properties: [{ name: "Version", number: { eq: ${number} } }] }`;
    const { model } = await server.ask(
      `{ model(id: "full/m") { revision(number: ${revision}) { elements(filter: ${filter}) { totalCount } } } }`,
    );
    expect(model.revision.elements.totalCount).toBe(1500);
  }
});

function newestLog() {
  const logs = join(home, "data", "transactions", "neo4j");
  const numbers = readdirSync(logs).map((name) => Number(/^neostore\.transaction\.db\.(\d+)$/.exec(name)?.[1] ?? -1));
  return join(logs, `neostore.transaction.db.${Math.max(...numbers)}`);
}
async function crash() {
  const { pid } = JSON.parse(readFileSync(join(home, "running.json"), "utf8"));
  await server.stop("SIGKILL");
  process.kill(pid, "SIGKILL");
  await expect.poll(() => new OperatingSystem().commandLineOf(pid), PATIENCE).toBeFalsy();
}
/** The version of an entry, and a type that there is not. */
const nonsenseIn = (log, at) => Buffer.from([readFileSync(log)[at], 0x5a, 0x5a, 0x5a]);
async function afterOneWrite(value) {
  await server.settled("riverside");
  const [log, end] = [newestLog(), statSync(newestLog()).size];
  await server.edit([`riverside/hvac/${guid("CT-2")}`, "Description", value]);
  await crash();
  return { log, end };
}

it("a log with a torn end is mended and kept", { timeout: 400_000 }, async () => {
  const { log, end } = await afterOneWrite("Before the tear");
  appendFileSync(log, Buffer.concat([nonsenseIn(log, end), Buffer.alloc(3000, 1)]));
  const { size } = statSync(log);
  server = await serve([], ENV);
  const copy = /The log as it was is in (.*)\.$/m.exec(server.stderr())[1];
  const { element } = await server.ask(`{ element(id: "riverside/hvac/${guid("CT-2")}") { description } }`);
  expect([element.description, statSync(join(copy, basename(log))).size]).toEqual(["Before the tear", size]);
});

it("a log that is damaged before an acknowledged write is left alone, and the start says why", {
  timeout: 400_000,
}, async () => {
  const { log, end } = await afterOneWrite("Behind the damage");
  const damaged = readFileSync(log);
  nonsenseIn(log, end).copy(damaged, end);
  writeFileSync(log, damaged);
  const { code, stderr } = await plenum(["token", "list"], ENV);
  expect([code, stderr, readFileSync(log).equals(damaged)]).toEqual([
    1,
    expect.stringContaining("before writes that were acknowledged"),
    true,
  ]);
});
