import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { sync } from "../../examples/sync/sync.js";
import { prune } from "../../src/writes/prune.js";
import { Ifc } from "../support/ifc.js";
import { scratchFolder } from "../support/neo4j.js";
import { plant, plantSite } from "../support/plant.js";
import { useServer, withServer } from "../support/server.js";

const server = useServer();
const QUERY = `query ($project: ID!, $filter: EntityFilter, $first: Int!, $after: String) {
  elementChanges(project: $project, filter: $filter, first: $first, after: $after) { nodes { kind elementId } pageInfo { hasNextPage endCursor } } }`;

/** Each call gives the next page, as `KIND name`. */
function poller({ project }, filter?) {
  let after = null;
  return async (first = 100) => {
    const { data, errors, extensions } = await server.request(QUERY, { project, filter, first, after });
    expect(errors).toBeUndefined();
    after = data.elementChanges.pageInfo.endCursor;
    const notices = extensions?.notices.flatMap(({ code }) => (code === "FULL_SYNC" ? [code] : [])) ?? [];
    return [
      ...notices,
      ...data.elementChanges.nodes.map(({ kind, elementId }) => `${kind} ${/\/0([^/_]+)_/.exec(elementId)[1]}`),
    ];
  };
}

it("lists what an import, an edit, a renamed room or type, and a deletion change, and nothing else", async () => {
  const site = await plantSite(server);
  const poll = poller(site);
  expect([(await poll()).length, await poll()]).toEqual([4, []]);
  const steps = [
    [() => site.reissue({ serial: "S-2", without: "F2" }), ["MODIFIED F1", "REMOVED F2"]],
    [() => site.reissue({ serial: "S-2" }), ["ADDED F2"]],
    [() => site.reissue({ serial: "S-2", typeName: "Other" }), ["MODIFIED F1", "MODIFIED F2"]],
    [() => server.edit([site.id("V1"), "space", site.id("102")]), ["MODIFIED V1"]],
    [() => server.edit([site.id("102"), "LongName", "Lager"]), ["MODIFIED V1"]],
    [() => server.edit([site.id("FT"), "asset.modelNumber", "AX"]), ["MODIFIED F1", "MODIFIED F2"]],
    [
      () => server.mutate(`modelDelete(id: "${site.project}/hvac")`),
      ["REMOVED F1", "REMOVED F2", "REMOVED V1", "REMOVED W1"],
    ],
  ];
  for (const [step, changes] of steps) {
    await step();
    expect([await poll(), await poll()]).toEqual([changes, []]);
  }
});

it("lists an element when another model gives it a room, and when it enters or leaves the filter", async () => {
  const [services, rooms] = [new Ifc(), new Ifc()];
  services.spot("IfcPump", "P1", [1, 1, 1]);
  services.spot("IfcPump", "P2", [9, 1, 1]);
  rooms.box("IfcSpace", "R", [0, 0, 0, 4, 4, 3]);
  const site = await server.settledSite({ hvac: services });
  const [all, labelled] = [poller(site), poller(site, { label: "x" })];
  await Promise.all([all(), labelled()]);
  await server.load(`${site.project}/architecture`, rooms);
  await server.settled(site.project);
  expect(await all()).toEqual(["MODIFIED P1"]);
  for (const [value, change] of [
    ["x", "ADDED P2"],
    ["y", "REMOVED P2"],
  ]) {
    await server.edit([site.id("P2"), "asset.barCode", value]);
    expect(await labelled()).toEqual([change]);
  }
});

it("misses nothing that changes between two pages, even if it changes back", async () => {
  const site = await plantSite(server);
  const poll = poller(site, { classes: ["IfcFan"] });
  expect(await poll(1)).toEqual(["ADDED F1"]);
  await site.reissue({ power: 7 });
  expect(await poll(1)).toEqual(["ADDED F2"]);
  await site.reissue({});
  expect([await poll(), await poll()]).toEqual([["MODIFIED F1", "MODIFIED F2"], []]);
});

it("says so, and lists everything, where the state behind a cursor is gone", async () => {
  const site = await plantSite(server);
  const poll = poller(site, { classes: ["IfcFan"] });
  await poll();
  await server.mutate(`modelDelete(id: "${site.project}/hvac")`);
  await site.reissue({ without: "F2" });
  await prune(server.services, 1, site.project);
  const changes = await poll();
  expect([changes, await poll()]).toEqual([["FULL_SYNC", "MODIFIED F1", "REMOVED F2", "REMOVED V1", "REMOVED W1"], []]);
});

it("the example keeps its table in step through imports, edits and a restart, and numbers each asset once", async () => {
  const site = await server.settledSite({ hvac: plant({ without: "F2" }) });
  const file = join(scratchFolder(), "assets.json");
  async function run() {
    const count = await withServer({}, ({ url }) => sync({ url, project: site.project, file, pageSize: 1 }));
    const { elements } = await server.ask(
      `{ elements(filter: { project: "${site.project}", asset: { maintainable: true } }) { nodes { id name space { name } asset { assetIdentifier serialNumber } } } }`,
    );
    expect(JSON.parse(readFileSync(file, "utf8")).assets).toEqual(
      Object.fromEntries(elements.nodes.map(({ id, ...row }) => [id, row])),
    );
    return [count, elements.nodes.map(({ asset }) => asset.assetIdentifier)];
  }
  expect(await run()).toEqual([4, ["A-00001", "A-00002"]]);
  await server.load(`${site.project}/hvac`, plant({ room: "102" }));
  await server.edit([site.id("V1"), "asset.maintainable", false]);
  await server.settled(site.project);
  expect([await run(), await run()]).toEqual([
    [4, ["A-00001", "A-00003"]],
    [0, ["A-00001", "A-00003"]],
  ]);
});
