import { readFileSync } from "node:fs";
import { composeServices } from "@apollo/composition";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";
import { buildSchema as buildFromSdl, findBreakingChanges, isEnumType, parse } from "graphql";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { compose, startGateway } from "../../examples/supergraph/gateway.js";
import { startWorkOrders } from "../../examples/supergraph/workOrders.js";
import { serve } from "../support/command.js";
import { pathOf } from "../support/ifc.js";
import { clientOf, useServer } from "../support/server.js";

const server = useServer({ prefix: "Bim" });
let site;
beforeAll(async () => {
  site = await server.site(["hvac"], "riverside");
});

const post = async (send, url, query, variables?) =>
  (
    await send(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query, variables }),
    })
  ).json();
const REFERENCES = "query ($r: [_Any!]!) { _entities(representations: $r) { __typename } }";

it("resolves references in order, with null for a miss or another type", async () => {
  const r = [
    ["Element", site.id("CT-2")],
    ["Element", site.id("nothing")],
    ["Element", site.id("hvac Roof")],
    ["IfcEntity", site.id("hvac Roof")],
    ["IfcEntity", "x"],
    ["System", site.id("Gas")],
    ["Model", "riverside/hvac"],
    ["Project", "riverside"],
    ["Project", "x"],
  ];
  const { _entities } = await server.ask(REFERENCES, { r: r.map(([__typename, id]) => ({ __typename, id })) });
  expect(_entities.map((entity) => entity?.__typename ?? null)).toEqual([
    "Element",
    null,
    null,
    "Location",
    null,
    "System",
    "Model",
    "Project",
    null,
  ]);
});

it.each([
  { __typename: "Element" },
  { __typename: "Element", id: { a: 1 } },
  { __typename: "Unit", id: "x" },
  { id: "x" },
  "x",
])("refuses the representation %j", async (representation) => {
  expect(await server.refusal(REFERENCES, { r: [representation] })).toMatch(/epresentation/);
});

describe.each([
  [
    "Apollo Gateway",
    "IfcEntity",
    async (sdl) => {
      const gateway = await startGateway(sdl);
      onTestFinished(gateway.stop);
      return (query) => post(fetch, gateway.url, query);
    },
  ],
  [
    "Hive Gateway",
    "Element",
    async (supergraph) => {
      const gateway = createGatewayRuntime({ supergraph, logging: false });
      onTestFinished(() => gateway.dispose());
      return (query) => post(gateway.fetch, "http://127.0.0.1/graphql", query);
    },
  ],
])("through %s, with work orders on %s", (_, extending, start) => {
  it("answers both ways", async () => {
    const workOrders = await startWorkOrders(extending);
    onTestFinished(workOrders.stop);
    const ask = await start(await compose({ plenum: `${server.url}/graphql`, workOrders: workOrders.url }));
    expect(
      (await ask("{ workOrders(status: OPEN) { title element { name ... on Element { parts { nodes { name } } } } } }"))
        .data.workOrders[0],
    ).toEqual({
      title: "Replace the fan belts",
      element: { name: "CT-1", parts: { nodes: [{ name: "CT-1-F1" }, { name: "CT-1-F2" }] } },
    });
    const { data, errors } = await ask(
      `{ element(id: "${site.id("CT-1")}") { trace { steps { nodes { element { name workOrders(status: OPEN) { id } } } } } } }`,
    );
    expect(errors).toBeUndefined();
    expect(
      data.element.trace.steps.nodes.map(({ element }) => element).filter((element) => element.workOrders.length),
    ).toEqual([{ name: "P-CW", workOrders: [{ id: "WO-2" }] }]);
  });
});

it("composes under a prefix with a system that has a Location and a Project of its own", async () => {
  const assets = parse(`extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key"])
    type Query { locations: [Location!]!, project: Project } type Location { code: Int! } type Project { budget: Float } type PageInfo { page: Int }`);
  async function errorsWith(path) {
    const { data } = await post(fetch, server.url + path, "{ _service { sdl } }");
    return (
      composeServices([
        { name: "plenum", url: "", typeDefs: parse(data._service.sdl) },
        { name: "assets", url: "", typeDefs: assets },
      ]).errors ?? []
    );
  }
  expect([(await errorsWith("/graphql")).length > 0, await errorsWith("/subgraph")]).toEqual([true, []]);
  const query = `query ($r: [_Any!]!) { bimEntity(id: "${site.id("hvac Roof")}") { __typename } bimModel(id: "riverside/hvac") { current { importedAt } } _entities(representations: $r) { __typename } }`;
  expect(
    await post(fetch, `${server.url}/subgraph`, query, { r: [{ __typename: "BimIfcEntity", id: site.id("CT-1") }] }),
  ).toEqual({
    data: {
      bimEntity: { __typename: "BimLocation" },
      bimModel: { current: { importedAt: expect.stringMatching(/Z$/) } },
      _entities: [{ __typename: "BimElement" }],
    },
  });
});

it("starts the example supergraph by one command", async () => {
  const example = await serve([], {}, ["--import", "tsx", pathOf("examples/supergraph/start.ts"), "0"]);
  onTestFinished(() => example.stop());
  const { query } = JSON.parse(/-d '(.*)'/.exec(example.stdout)[1]);
  expect((await clientOf(example.url).ask(query)).workOrders[0].element.storey).toEqual({ name: "Roof" });
});

describe("schema.graphql", () => {
  const schemaIn = (path) => buildFromSdl(readFileSync(pathOf(path), "utf8"), { assumeValidSDL: true });

  it("breaks nothing of the released baseline", () =>
    expect(findBreakingChanges(schemaIn("test/fixtures/baseline.graphql"), schemaIn("schema.graphql"))).toEqual([]));

  it("describes every type, field and value", () => {
    const types = Object.values(schemaIn("schema.graphql").getTypeMap()).filter((type) => type.astNode);
    const members = (type) =>
      isEnumType(type) ? type.getValues() : type.getFields ? Object.values(type.getFields()) : [];
    expect(
      types
        .flatMap((type) => [type, ...members(type)])
        .filter(({ description }) => !description)
        .map(({ name }) => name),
    ).toEqual([]);
  });
});
