import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "graphql-ws";
import { describe, expect, it } from "vitest";
import { WebSocket } from "ws";
import { erase } from "../../src/writes/erase.js";
import { prune } from "../../src/writes/prune.js";
import { plenum } from "../support/command.js";
import { guid, Ifc, pathOf } from "../support/ifc.js";
import { plant, plantSite } from "../support/plant.js";
import { useServer, withServer } from "../support/server.js";

const server = useServer();
const BY_PEOPLE = "kinds: [IMPORT, DELETE, EDIT, UNDO, PRUNE]";

async function commitsOf({ project }, fields = "id kind at", filter = BY_PEOPLE) {
  return (await server.ask(`{ commits(project: "${project}", filter: { ${filter} }) { nodes { ${fields} } } }`)).commits
    .nodes;
}
const lastCommit = async (site) => (await commitsOf(site)).at(-1);
const undo = async ({ id }) =>
  (await server.ask(`mutation { commitUndo(id: "${id}") { commit { id kind } userErrors { code message } } }`))
    .commitUndo;
const serialOf = async (site, name = "F1") => (await site.element(name, "asset { serialNumber }")).asset.serialNumber;

/** An instant that lies after all commits so far, and before all that follow. */
async function now() {
  await sleep(3);
  const instant = new Date().toISOString();
  await sleep(3);
  return instant;
}

async function askAsOf(instant, query) {
  const response = await server.send("/graphql", {
    method: "POST",
    headers: { "content-type": "application/json", "plenum-as-of": instant },
    body: JSON.stringify({ query }),
  });
  return { status: response.status, ...(await response.json()) };
}

describe("the log", () => {
  it("says what each commit did, why, and what it changed", async () => {
    const site = await plantSite(server);
    await server.tryEdits([[site.id("F1"), "asset.serialNumber", "S-9"]], { note: "From the plate" });
    await server.mutate(`flowLinkAdd(from: "${site.id("F1")}", to: "${site.id("V1")}")`);
    await server.send(`/projects/${site.project}/models/hvac?note=Weekly`, {
      method: "PUT",
      body: String(plant({ without: "F2" })),
    });
    await server.mutate(`modelDelete(id: "${site.project}/hvac")`);
    const log = await commitsOf(site, "kind note changes { nodes { kind fields { path before after } } }");
    expect(log.map(({ kind, note }) => [kind, note])).toEqual([
      ["IMPORT", null],
      ["EDIT", "From the plate"],
      ["EDIT", null],
      ["IMPORT", "Weekly"],
      ["DELETE", null],
    ]);
    expect(log[1].changes.nodes[0].fields).toContainEqual({ path: "asset.serialNumber", before: "S-1", after: "S-9" });
    expect(log[3].changes.nodes.map(({ kind }) => kind)).toContain("REMOVED");
    const kindsOf = async (name) =>
      (await commitsOf(site, "kind", `${BY_PEOPLE}, entity: "${site.id(name)}"`)).map(({ kind }) => kind).join(" ");
    expect([await kindsOf("F1"), await kindsOf("F2")]).toEqual(["IMPORT EDIT EDIT DELETE", "IMPORT IMPORT"]);
  });

  it("gets no commit for a dry run, a refused edit, or the same file again", async () => {
    const site = await plantSite(server);
    await server.tryEdits([[site.id("F1"), "Name", "x"]], { dryRun: true });
    await server.tryEdits([[site.id("F1"), "asset.installedOn", "soon"]]);
    await server.put(`${site.project}/hvac`, plant());
    expect(await commitsOf(site)).toHaveLength(1);
  });

  it("gives the difference between two instants, without what was taken back between them", async () => {
    const site = await plantSite(server);
    const from = await now();
    await server.edit([site.id("V1"), "Name", "For a while"]);
    await undo(await lastCommit(site));
    await server.edit([site.id("F2"), "space", site.id("102")]);
    const { project } = await server.ask(
      `{ project(id: "${site.project}") { changes(from: "${from}") { nodes { after { name } fields { path beforeText afterText } } } } }`,
    );
    expect(project.changes.nodes).toMatchObject([
      {
        after: { name: "F2" },
        fields: [
          { path: "space", beforeText: "101", afterText: "102" },
          { path: "spaceBasis", beforeText: "FILE", afterText: "USER" },
        ],
      },
    ]);
  });
});

describe("the past", () => {
  it("is read by GraphQL, a WebSocket, an export and the command alike", async () => {
    const site = await plantSite(server);
    const then = await now();
    await server.edit([site.id("F1"), "asset.serialNumber", "S-9"]);
    await site.reissue({ without: "F2" });
    const query = `{ elements(filter: { project: "${site.project}", classes: ["IfcFan"] }) { nodes { asset { serialNumber } } } }`;
    const data = { elements: { nodes: [{ asset: { serialNumber: "S-1" } }, { asset: { serialNumber: null } }] } };
    const socket = createClient({
      url: `${server.url.replace("http", "ws")}/graphql?asOf=${then}`,
      webSocketImpl: WebSocket,
    });
    const overSocket = (await socket.iterate({ query }).next()).value;
    await socket.dispose();
    const printed = await plenum(["query", query, "--url", server.url, "--as-of", then]);
    for (const answer of [await askAsOf(then, query), overSocket, JSON.parse(printed.stdout)])
      expect(answer.data).toEqual(data);
    for (const path of ["elements.csv", "models/hvac/edited.ifc", "models/hvac/source"]) {
      const text = await (await server.send(`/projects/${site.project}/${path}?asOf=${then}`)).text();
      expect([path, text.includes(guid("F2")), text.includes("S-9")]).toEqual([path, true, false]);
    }
  });

  it("has no project that came later, takes no write, and wants an instant with an offset", async () => {
    const before = await now();
    const site = await plantSite(server);
    const then = await now();
    const query = `{ mayWrite project(id: "${site.project}") { id } }`;
    expect((await askAsOf(before, query)).data).toEqual({ mayWrite: false, project: null });
    const refused = await askAsOf(then, `mutation { modelDelete(id: "${site.project}/hvac") { deletedId } }`);
    const upload = await server.put(`${site.project}/hvac`, plant({ power: 9 }), { "plenum-as-of": then });
    expect([refused.errors[0].message, upload.status, (await askAsOf("2026-03-01", query)).status]).toEqual([
      expect.stringContaining("can only be read"),
      400,
      400,
    ]);
    expect(await commitsOf(site)).toHaveLength(1);
  });

  it("says from when it is kept, once it has been pruned", async () => {
    const site = await plantSite(server);
    const first = await now();
    await site.reissue({ serial: "S-2" });
    const second = await now();
    await server.edit([site.id("F1"), "asset.serialNumber", "S-3"]);
    expect(await prune(server.services, 1, site.project)).toBe(1);
    const query = `{ element(id: "${site.id("F1")}") { asset { serialNumber } } }`;
    expect([
      (await askAsOf(first, query)).errors[0].extensions.code,
      (await server.send(`/projects/${site.project}/elements.csv?asOf=${first}`)).status,
      (await askAsOf(second, query)).data.element.asset.serialNumber,
      (await commitsOf(site)).map(({ kind }) => kind),
    ]).toEqual(["HISTORY_NOT_KEPT", 410, "S-2", ["EDIT", "PRUNE"]]);
  });

  it("shows no edit in a revision, even while that is the current one", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F1"), "Name", "Edited"]);
    expect(
      await server.ask(
        `{ shown: element(id: "${site.id("F1")}") { name } stated: element(id: "${site.id("F1")}@1") { name } }`,
      ),
    ).toEqual({ shown: { name: "Edited" }, stated: { name: "F1" } });
  });
});

describe("an undo", () => {
  it("takes back a sheet as a whole, and can itself be undone", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F2"), "asset.serialNumber", "By hand"]);
    await server.sendSheet(site.project, `id,asset.serialNumber\n${site.id("F1")},A\n${site.id("F2")},B`);
    const serials = async () => [await serialOf(site), await serialOf(site, "F2")];
    const { commit } = await undo(await lastCommit(site));
    expect(await serials()).toEqual(["S-1", "By hand"]);
    await undo(commit);
    expect(await serials()).toEqual(["A", "B"]);
  });

  it("is refused whole if a later commit changed one of its values, and names that", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F1"), "asset.serialNumber", "A"], [site.id("F2"), "asset.serialNumber", "B"]);
    const both = await lastCommit(site);
    await server.edit([site.id("F2"), "asset.serialNumber", "C"]);
    expect([await undo(both), await serialOf(site)]).toEqual([
      { commit: null, userErrors: [{ code: "STALE", message: expect.stringMatching(/asset\.serialNumber of .*F2/) }] },
      "A",
    ]);
  });

  it("is done once when two people ask for it at once", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F1"), "asset.serialNumber", "A"]);
    const { id } = await lastCommit(site);
    const answers = await withServer({}, (other) =>
      Promise.all([server, other].map((each) => each.mutate(`commitUndo(id: "${id}")`))),
    );
    expect(answers.flatMap(({ userErrors }) => userErrors.map(({ code }) => code))).toEqual(["STALE"]);
  });

  it("brings back a deleted model with its edits and links", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F1"), "asset.serialNumber", "A"]);
    await server.mutate(`flowLinkAdd(from: "${site.id("F1")}", to: "${site.id("V1")}")`);
    await server.mutate(`modelDelete(id: "${site.project}/hvac")`);
    await undo(await lastCommit(site));
    expect(await site.element("F1", "asset { serialNumber } links { to { name } }")).toEqual({
      asset: { serialNumber: "A" },
      links: [{ to: { name: "V1" } }],
    });
  });

  it("takes back a change of id", async () => {
    const [old, next] = [new Ifc(), new Ifc()];
    old.entity("IfcPump", "Old");
    next.entity("IfcFan", "New");
    const site = await server.settledSite({ hvac: old });
    await server.load(`${site.project}/hvac`, next);
    await server.mutate(`identitySet(entity: "${site.id("New")}", was: "${site.id("Old")}")`);
    const held = async () => [await site.element("Old", "name"), await site.element("New", "name")];
    expect(await held()).toEqual([{ name: "New" }, null]);
    expect((await undo(await lastCommit(site))).userErrors).toEqual([]);
    expect(await held()).toEqual([null, { name: "New" }]);
  });

  it("brings back requirements that were removed", async () => {
    const site = await plantSite(server);
    const path = `/projects/${site.project}/requirements/handover`;
    const body = readFileSync(pathOf("examples/riverside/handover.ids"));
    await server.send(path, { method: "PUT", body });
    await server.send(path, { method: "DELETE" });
    await undo(await lastCommit(site));
    expect(await (await server.send(path)).text()).toBe(String(body));
  });

  it("refuses an id that no commit has, and what was inferred", async () => {
    const site = await plantSite(server);
    await server.settled(site.project);
    const [inferred] = await commitsOf(site, "id", "kinds: [INFERENCE]");
    const codes = [];
    for (const id of ["nonsense", `${site.project}:1:other`, inferred.id])
      codes.push((await undo({ id })).userErrors[0].code);
    expect(codes).toEqual(["NOT_FOUND", "NOT_FOUND", "BAD_USER_INPUT"]);
  });
});

it("erasing a project leaves no node of it, and its name starts afresh", async () => {
  const [site, other] = [await plantSite(server), await plantSite(server)];
  await server.edit([site.id("F1"), "asset.serialNumber", "Secret"]);
  await server.sendLines(site.project, "S,subject=F1 N=1\nuntied a=2");
  await server.settled(site.project);
  const then = await now();
  const erased = () => erase(server.services, server.services.recorder, site.project);
  expect([await erased(), await erased()]).toEqual([true, false]);
  const left = await server.database.read(
    {
      text: `MATCH (node) WHERE any(name IN ['id', 'name', 'key', 'project', 'modelId', 'subject', 'prefix'] WHERE toString(node[name]) STARTS WITH $project)
        RETURN DISTINCT labels(node) AS labels`,
    },
    { project: site.project },
  );
  expect([left, (await askAsOf(then, `{ project(id: "${site.project}") { id } }`)).data]).toEqual([
    [],
    { project: null },
  ]);
  await site.reissue({});
  expect([await serialOf(site), (await commitsOf(site)).length, await other.find({})]).toEqual([
    "S-1",
    1,
    ["F1", "F2", "V1", "W1"],
  ]);
});
