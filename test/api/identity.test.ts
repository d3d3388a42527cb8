import { expect, it } from "vitest";
import { guid, Ifc, text } from "../support/ifc.js";
import { newProject, useServer } from "../support/server.js";

const server = useServer();

/** Each element is [class, key of its GlobalId, name, tag]. */
function newModel() {
  const project = newProject();
  const modelId = `${project}/m`;
  const id = (key) => `${modelId}/${guid(key)}`;
  return {
    project,
    modelId,
    id,
    async load(...elements) {
      const file = new Ifc();
      for (const [ifcClass, key, name, tag] of elements)
        file.entity(ifcClass, key, { Name: text(name), Tag: tag && text(tag) });
      return (await server.put(modelId, file)).body;
    },
    read: (subject, value) =>
      server.mutate(
        `readingsAdd(series: [{ subject: "${subject}", set: "S", name: "P", readings: [{ time: "2026-01-01T00:00:00Z", value: ${value} }] }])`,
      ),
    async readings() {
      const { elements } = await server.ask(
        `{ elements(filter: { project: "${project}" }) { nodes { name series { latest { value } } } } }`,
      );
      return Object.fromEntries(elements.nodes.map(({ name, series }) => [name, series[0]?.latest.value ?? null]));
    },
    rule: (entity, was) =>
      server.mutate(`identitySet(entity: "${entity}", was: ${JSON.stringify(was)})`, "entity { id }"),
  };
}

it("keeps readings with their owners through a dropped repeat, a wrong file and a deletion", async () => {
  const model = newModel();
  const pump = (key, number) => ["IfcPump", key, `P${number}`, `${number}`];
  await model.load(pump("G", 1), pump("G", 2), pump("H", 3));
  for (const [id, value] of [
    [model.id("G"), 1],
    [`${model.id("G")}~2`, 2],
    [model.id("H"), 3],
  ])
    await model.read(id, value);
  expect(await model.load(pump("G", 2), pump("H", 3))).toMatchObject({
    entities: 2,
    kept: 2,
    paired: 0,
    added: 0,
    removed: 1,
  });
  expect(await model.readings()).toEqual({ P2: 2, P3: 3 });
  await model.load(["IfcWall", "W", "Wall"]);
  await server.mutate(`modelDelete(id: "${model.modelId}")`);
  const again = [pump("X", 1), pump("Y", 2), pump("H", 3)];
  expect(await model.load(...again)).toMatchObject({ revision: 1, kept: 0, paired: 2, added: 1, removed: 0 });
  expect(await model.readings()).toEqual({ P1: 1, P2: 2, P3: 3 });
  expect(await model.load(...again)).toMatchObject({ revision: 1, kept: 3, paired: 0, added: 0, removed: 0 });
});

it("lets a person say who is who, as a revision that pollers see, and take it back", async () => {
  const model = newModel();
  await model.load(["IfcBuildingElementProxy", "old", "Box"]);
  await model.read(model.id("old"), 111);
  await model.load(["IfcChiller", "new", "CH-1"]);
  await model.read(model.id("new"), 222);
  expect(
    await server.request(
      `mutation { identitySet(entity: "${model.id("new")}", was: "${model.id("old")}") { entity { id globalId } } }`,
    ),
  ).toEqual({
    data: { identitySet: { entity: { id: model.id("old"), globalId: guid("new") } } },
    extensions: { notices: [{ code: "LEFT_BEHIND", message: expect.stringContaining("series: 1") }] },
  });
  expect(await model.readings()).toEqual({ "CH-1": 111 });
  const history = () =>
    server.ask(
      `{ events(project: "${model.project}") { totalCount } model(id: "${model.modelId}") { changes { nodes { kind entityId } } current { idCounts { paired removed } } } }`,
    );
  expect(await history()).toEqual({
    events: { totalCount: 3 },
    model: {
      changes: {
        nodes: [
          { kind: "REMOVED", entityId: model.id("new") },
          { kind: "ADDED", entityId: model.id("old") },
        ],
      },
      current: { idCounts: { paired: 1, removed: 1 } },
    },
  });

  await server.mutate(`modelRevert(id: "${model.modelId}", revision: 2)`);
  expect(await model.readings()).toEqual({ "CH-1": 111 });
  expect((await model.rule(model.id("old"), null)).entity).toEqual({ id: model.id("new") });
  expect(await model.readings()).toEqual({ "CH-1": 222 });
  // There is nothing left to undo.
  expect([(await model.rule(model.id("new"), null)).entity, (await history()).events]).toEqual([
    { id: model.id("new") },
    { totalCount: 5 },
  ]);
});

it("says what is wrong with an override, and changes nothing", async () => {
  const model = newModel();
  await model.load(["IfcFan", "a", "A"], ["IfcFan", "b", "B"], ["IfcFanType", "type", "T"]);
  await model.load(["IfcFan", "a", "A"], ["IfcFan", "c", "C"]);
  const refusals = [];
  for (const [entity, was] of [
    [model.id("b"), model.id("a")],
    [`${model.id("a")}@1`, model.id("b")],
    [model.id("c"), model.id("a")],
    [model.id("c"), model.id("never")],
    [model.id("c"), model.id("type")],
    [model.id("c"), `${model.project}/other/${guid("b")}`],
  ]) {
    const [{ code, field }] = (await model.rule(entity, was)).userErrors;
    refusals.push(`${code} ${field}`);
  }
  expect(refusals).toEqual([
    "NOT_FOUND entity",
    "BAD_USER_INPUT entity",
    "CONFLICT was",
    "NOT_FOUND was",
    "WRONG_KIND was",
    "BAD_USER_INPUT was",
  ]);
  expect((await server.ask(`{ model(id: "${model.modelId}") { current { number } } }`)).model.current.number).toBe(2);
});
