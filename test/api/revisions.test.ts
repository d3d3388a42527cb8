import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { prune } from "../../src/writes/prune.js";
import { guid, Ifc, pathOf, sample } from "../support/ifc.js";
import { newProject, useServer, withServer } from "../support/server.js";

const server = useServer();

async function reissued() {
  const site = await server.site();
  await server.load(`${site.project}/hvac`, sample("hvac-b"));
  return site;
}

it("keeps an id when the GlobalId changes, and shows only the real changes", async () => {
  const site = await reissued();
  const { changes } = await site.model(
    'changes(classes: ["IfcElement"]) { nodes { kind entityId before { id } fields { path before after } } }',
  );
  expect(changes.nodes).toEqual([
    { kind: "ADDED", entityId: site.id("CO2-1"), before: null, fields: [] },
    {
      kind: "MODIFIED",
      entityId: site.id("CT-2"),
      before: { id: `${site.id("CT-2")}@1` },
      fields: [{ path: "Pset_CoolingTowerTypeCommon.NominalCapacity", before: 1100, after: expect.any(Number) }],
    },
    { kind: "REMOVED", entityId: site.id("TS-1"), before: { id: `${site.id("TS-1")}@1` }, fields: [] },
    {
      kind: "MODIFIED",
      entityId: site.id("V-GAS"),
      before: { id: `${site.id("V-GAS")}@1` },
      fields: [{ path: "globalId", before: guid("V-GAS"), after: guid("V-GAS again") }],
    },
  ]);
  expect(await site.find({ globalIds: [guid("V-GAS again")] })).toEqual(["V-GAS"]);
  expect(await site.find({ globalIds: [guid("V-GAS")] })).toEqual([]);
  expect((await site.model("changes(from: 0, to: 1, kinds: [ADDED]) { totalCount }")).changes.totalCount).toBe(142);
});

it("sees no change in any other spelling of a file", async () => {
  const site = await server.site();
  for (const name of readdirSync(pathOf("test/fixtures/respelled"))) {
    await server.load(`${site.project}/hvac`, readFileSync(pathOf(`test/fixtures/respelled/${name}`)));
    expect([name, await site.model("changes(from: 1) { totalCount }")]).toEqual([name, { changes: { totalCount: 0 } }]);
  }
});

it("tells a tee's ports of one name apart by what they join, and shows a unit that was taken away", async () => {
  const modelId = `${newProject()}/m`;
  for (const [issue, length] of [
    ["a", "IFCLENGTHMEASURE(2.)"],
    ["b", "IFCREAL(2.)"],
  ]) {
    const file = new Ifc();
    file.project(file.unit("LENGTHUNIT", "METRE"));
    const tee = file.define(file.entity("IfcPipeFitting", "Tee"), "S", { Length: length });
    for (const pipe of issue === "a" ? ["P1", "P2"] : ["P2", "P1"]) {
      const port = (owner, name) =>
        file.port(owner, "SOURCEANDSINK", { GlobalId: `'${guid(name + pipe + issue)}'`, Name: "'Port'" });
      file.join(port(tee, "tee"), port(file.entity("IfcPipeSegment", pipe), "pipe"));
    }
    await server.load(modelId, file);
  }
  const { model } = await server.ask(
    `{ model(id: "${modelId}") { changes { nodes { kind fields { path before after } } } } }`,
  );
  const fields = model.changes.nodes.flatMap((change) => change.fields);
  expect(model.changes.nodes.map(({ kind }) => kind)).toEqual(Array(5).fill("MODIFIED"));
  expect(fields.filter(({ path }) => path !== "globalId")).toEqual([{ path: "S.Length", before: "2 m", after: 2 }]);
});

it("keeps a room's id by its long name, when a new room takes the same number", async () => {
  const modelId = `${newProject()}/m`;
  for (const longNames of [["Toilet"], ["Store", "Toilet"]]) {
    const file = new Ifc();
    for (const longName of longNames)
      file.entity("IfcSpace", `${longName}${longNames.length}`, { Name: "'13'", LongName: `'${longName}'` });
    await server.load(modelId, file);
  }
  const { model } = await server.ask(`{ model(id: "${modelId}") { changes { nodes { kind entityId } } } }`);
  expect(model.changes.nodes).toEqual([
    { kind: "ADDED", entityId: `${modelId}/${guid("Store2")}` },
    { kind: "MODIFIED", entityId: `${modelId}/${guid("Toilet1")}` },
  ]);
});

it("sees no change in a change of unit, and a type's change on its occurrences", async () => {
  const modelId = `${newProject()}/m`;
  async function changesAfter(prefix, height, width) {
    const file = new Ifc();
    file.project(file.unit("LENGTHUNIT", "METRE", prefix));
    file.type(
      file.entity("IfcDoorType", "T", { HasPropertySets: [file.set("S", { Width: `IFCLENGTHMEASURE(${width})` })] }),
      file.entity("IfcDoor", "D", { OverallHeight: height }),
    );
    await server.load(modelId, file);
    return (
      await server.ask(
        `{ model(id: "${modelId}") { changes { nodes { after { name } fields { path before after } } } } }`,
      )
    ).model.changes.nodes;
  }
  await changesAfter(undefined, "2.1", 0.9);
  expect(await changesAfter("MILLI", "2100.", 900)).toEqual([]);
  expect(await changesAfter("CENTI", "210.", 80)).toEqual(
    ["D", "T"].map((name) => ({ after: { name }, fields: [{ path: "S.Width", before: 0.9, after: 0.8 }] })),
  );
});

it("reads an earlier revision as it was, wherever that leads", async () => {
  const site = await reissued();
  const { revision } = await site.model(
    'revision(number: 1) { elements(filter: { name: { eq: "CT-2-F1" } }) { nodes { parent { id property(name: "NominalCapacity") { value } } } } }',
  );
  expect(revision.elements.nodes).toEqual([{ parent: { id: `${site.id("CT-2")}@1`, property: { value: 1100 } } }]);
  expect(
    await server.ask(
      `{ then: element(id: "${site.id("TS-1")}@1") { name } now: element(id: "${site.id("TS-1")}") { name } }`,
    ),
  ).toMatchObject({ now: null });
});

it("reverts, prunes and deletes, and ids outlive all three", async () => {
  const site = await reissued();
  const id = `${site.project}/hvac`;
  const revert = async (number) =>
    (
      await server.ask(
        `mutation { modelRevert(id: "${id}", revision: ${number}) { revision { number model { current { number } } } userErrors { code } } }`,
      )
    ).modelRevert;
  expect(await revert(1)).toEqual({ revision: { number: 3, model: { current: { number: 3 } } }, userErrors: [] });
  expect(await site.model("changes(from: 1) { totalCount }")).toEqual({ changes: { totalCount: 0 } });
  expect(await prune(server.services, 1, site.project)).toBe(2);
  expect([await revert(2), await site.model("revisions { nodes { number } }")]).toEqual([
    { revision: null, userErrors: [{ code: "NOT_FOUND" }] },
    { revisions: { nodes: [{ number: 3 }] } },
  ]);
  expect(await server.refusal(`{ model(id: "${id}") { changes { totalCount } } }`)).toContain("no revision 2");
  await server.ask(`mutation { modelDelete(id: "${id}") { deletedId } }`);
  expect(await server.ask(`{ project(id: "${site.project}") { id } }`)).toEqual({ project: null });
  await server.load(id, sample("hvac-b"));
  expect(await site.element("V-GAS", "globalId")).toEqual({ globalId: guid("V-GAS again") });
});

it("lands overlapping imports from two processes one after the other, and a poller sees each once", () =>
  withServer({}, async (other) => {
    const project = newProject();
    const seen = [];
    let [after, finished] = [null, false];
    async function poll() {
      const { events } = await other.ask(
        "query ($project: ID, $after: String) { events(project: $project, first: 2, after: $after) { nodes { modelId revisionNumber } pageInfo { endCursor hasNextPage } } }",
        { project, after },
      );
      seen.push(...events.nodes.map(({ modelId, revisionNumber }) => `${modelId.at(-1)}${revisionNumber}`));
      after = events.pageInfo.endCursor;
      return events.pageInfo.hasNextPage;
    }
    const importing = Promise.all(
      [0, 1, 2, 3, 4, 5].map((i) =>
        [server, other][i % 2].load(`${project}/${i < 4 ? "a" : "b"}`, `${sample("architecture")}/* ${i} */`),
      ),
    ).finally(() => {
      finished = true;
    });
    while (!finished) await poll();
    await importing;
    while (await poll());
    expect([seen.filter((event) => event[0] === "a"), seen.filter((event) => event[0] === "b")]).toEqual([
      ["a1", "a2", "a3", "a4"],
      ["b1", "b2"],
    ]);
  }));

it("shows a reader one revision only while another is imported", async () => {
  const modelId = `${newProject()}/m`;
  const version = (number) => {
    const file = new Ifc();
    for (let i = 0; i < 300 * number; i++)
      file.define(file.entity("IfcWall", `W${i}`), "S", { V: `IFCINTEGER(${number})` });
    return file;
  };
  await server.load(modelId, version(1));
  let finished = false;
  const importing = server
    .load(modelId, version(2))
    .then(() => server.load(modelId, version(3)))
    .finally(() => {
      finished = true;
    });
  while (!finished) {
    const { model, elements } = await server.ask(
      `{ model(id: "${modelId}") { current { number } } elements(filter: { models: ["${modelId}"], properties: [{ name: "V" }] }) { totalCount nodes { property(name: "V") { value } } } }`,
    );
    const { number } = model.current;
    expect([elements.totalCount, ...new Set(elements.nodes.map(({ property }) => property.value))]).toEqual([
      300 * number,
      number,
    ]);
  }
  await importing;
});
