import { beforeAll, describe, expect, it } from "vitest";
import { Ifc, sample, text } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();
let site;
beforeAll(async () => {
  site = await server.site(["hvac", "architecture"]);
  await server.load(`${site.project}/hvac`, sample("hvac-b"));
});

/** A project of one small file. */
async function siteOf(build) {
  const file = new Ifc();
  file.project(file.unit("POWERUNIT", "WATT"));
  build(file);
  const own = await server.site([]);
  await server.load(`${own.project}/hvac`, file);
  return own;
}

describe("beside an empty answer, a notice names", () => {
  const list = (filter) => `{ elements(filter: { ${filter} }) { totalCount } }`;
  it.each([
    ["a project", (p) => list(`project: "${p}x"`), "UNKNOWN_PROJECT", "Did you mean"],
    [
      "a project, of events",
      (p) => `{ events(project: "${p}x") { totalCount } }`,
      "UNKNOWN_PROJECT",
      "There is no project",
    ],
    ["a model", (p) => list(`models: ["${p}/hvca"]`), "UNKNOWN_MODEL", '/hvac"?'],
    ["a model without its project", () => list('models: ["hvac"]'), "UNKNOWN_MODEL", "project/model"],
    ["a model in an id", (p) => list(`ids: ["${p}/plant/x"]`), "UNKNOWN_MODEL", "/plant"],
    [
      "a property",
      (p) => list(`project: "${p}", properties: [{ name: "nominalcapacity" }]`),
      "UNKNOWN_PROPERTY",
      'mean "NominalCapacity"',
    ],
    [
      "a set in a selector",
      (p) => list(`project: "${p}", selector: "Pset_FanCommon.NominalPowerRate>1"`),
      "UNKNOWN_PROPERTY",
      "Pset_FanTypeCommon.",
    ],
    [
      "a property to sort by",
      (p) => `{ elements(filter: { project: "${p}" }, orderBy: [{ property: { name: "Powr" } }]) { nodes { id } } }`,
      "UNKNOWN_PROPERTY",
      "Powr",
    ],
    [
      "a property to add up",
      (p) => `{ summary(filter: { project: "${p}" }, measures: [{ property: { name: "Powr" } }]) { rowCount } }`,
      "UNKNOWN_PROPERTY",
      "Powr",
    ],
    [
      "a medium",
      () => `{ element(id: "${site.id("CH-1")}") { isolation(options: { media: ["CHILLED"] }) { close { id } } } }`,
      "UNKNOWN_MEDIUM",
      '"CHILLEDWATER"',
    ],
  ])("%s that is not there, from the cache too", async (_, query, code, part) => {
    await server.settled(site.project);
    for (const _round of [1, 2]) {
      const { errors, extensions } = await server.request(query(site.project));
      expect([errors, extensions]).toEqual([
        undefined,
        { notices: [{ code, message: expect.stringContaining(part) }] },
      ]);
    }
  });

  it("nothing where the names are right", async () => {
    const filter = `models: ["${site.project}/architecture"], properties: [{ name: "NominalCapacity" }]`;
    expect(await server.request(list(filter))).toEqual({ data: { elements: { totalCount: 0 } } });
  });

  it("an export's unknown column, in a header", async () => {
    const response = await server.send(
      `/projects/${site.project}/elements.csv?columns=${encodeURIComponent("Name,S.Größe")}`,
    );
    expect(JSON.parse(response.headers.get("plenum-notices"))).toEqual([
      { code: "UNKNOWN_PROPERTY", message: expect.stringContaining('"S.Größe"') },
    ]);
  });
});

it("a filter judges the value that is shown, however often it is asked", async () => {
  const own = await siteOf((file) => {
    const fan = file.entity("IfcFan", "F");
    for (const [watts, label] of [
      [900, "old"],
      [7, "new"],
    ])
      file.define(fan, "S", { Power: `IFCPOWERMEASURE(${watts}.)`, Label: `IFCLABEL('${label}')` });
  });
  for (let gt = 100; gt < 107; gt++)
    expect(await own.find({ properties: [{ name: "Power", number: { gt } }] })).toEqual([]);
  for (const selector of ["S.Label=old", "S.Label=/o/", "IfcFan, Name=F, S.Power=900"])
    expect(await own.find({ selector })).toEqual([]);
  expect(await own.find({ selector: "S.Label=new, S.Power=7" })).toEqual(["F"]);
});

it("a bound beyond the largest number gives the same right answer each time", async () => {
  const count = async (number) =>
    (await site.find({ properties: [{ name: "NominalPowerRate", number: { ...number, unit: "MW" } }] })).length;
  const all = await count({ gt: 0 });
  expect(all).toBeGreaterThan(3);
  for (let round = 0; round < 6; round++) {
    const huge = 1e308 - round * 1e300;
    expect([
      await count({ lt: huge }),
      await count({ gt: huge }),
      await count({ gte: -huge }),
      await count({ eq: huge }),
    ]).toEqual([all, 0, all, 0]);
  }
  const bySelector = async (test) => (await site.find({ selector: `IfcElement, /.*/.NominalPowerRate${test}` })).length;
  expect([await bySelector(">1e999"), await bySelector(">-1e999")]).toEqual([0, all]);
});

it("letter case is set aside in every script", async () => {
  const words = ["ΟΔΟΣΤΡΩΜΑ", "οδος", "Größe", "İZMİR", "ısıtma", "5 \u00b5m"];
  const own = await siteOf((file) => {
    for (const [i, word] of words.entries())
      file.define(file.entity("IfcFan", `F${i}`, { Name: text(word) }), "S", { Label: `IFCLABEL(${text(word)})` });
  });
  for (const [test, expected] of [
    [{ startsWith: "ΟΔΟΣ" }, ["ΟΔΟΣΤΡΩΜΑ", "οδος"]],
    [{ contains: "οσ" }, ["ΟΔΟΣΤΡΩΜΑ", "οδος"]],
    [{ eq: "GRÖSSE" }, ["Größe"]],
    [{ in: ["izmir", "ISITMA", "5 \u039cM"] }, ["5 \u00b5m", "İZMİR", "ısıtma"]],
  ]) {
    expect([await own.find({ name: test }), await own.find({ properties: [{ name: "Label", text: test }] })]).toEqual([
      expected,
      expected,
    ]);
  }
});

it("a series is found in any letter case, and by its own spelling alone where that is given", async () => {
  const own = await siteOf((file) => file.entity("IfcFan", "F"));
  for (const name of ["Speed", "SPEED"])
    await server.mutate(
      `readingsAdd(series: [{ subject: "${own.id("F")}", set: "Drive", name: "${name}", readings: [{ time: "2026-01-01T00:00:00Z", value: 1 }] }])`,
    );
  const found = async (args) => names((await own.element("F", `series(${args}) { name }`)).series);
  expect([await found('name: "speed", set: "DRIVE"'), await found('name: "Speed"')]).toEqual([
    ["SPEED", "Speed"],
    ["Speed"],
  ]);
});

describe("an earlier revision", () => {
  it("has its trace and its traversal filtered by place, whatever else the project holds", async () => {
    const filter = 'filter: { location: { name: { eq: "Roof" } } }';
    const counts = (id) =>
      server.ask(
        `{ element(id: "${id}") { trace { steps(${filter}) { totalCount } } } traverse(from: "${id}", via: [DOWNSTREAM], ${filter}) { totalCount } }`,
      );
    const now = await counts(site.id("CH-1"));
    expect([await counts(`${site.id("CH-1")}@1`), now.traverse.totalCount > 1]).toEqual([now, true]);
  });

  it("is found by an id that names it, and pages beside the current one", async () => {
    const ids = [`${site.id("CT-1")}@1`, site.id("CT-1"), site.id("CT-2"), `${site.id("TS-1")}@1`];
    const query = `query ($ids: [ID!], $after: String) { elements(filter: { ids: $ids }, first: 1, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } } }`;
    const found = [];
    for (let page = { hasNextPage: true }; page.hasNextPage; ) {
      const { elements } = await server.ask(query, { ids: [...ids, `${site.id("CT-1")}@9`], after: page.endCursor });
      found.push(...elements.nodes.map(({ id }) => id));
      page = elements.pageInfo;
    }
    expect(found).toEqual(ids);
    expect(await site.find({ parent: { ids: [ids[0]] } })).toEqual(["CT-1-F1", "CT-1-F2"]);
  });
});

it.each([
  [
    "traverse",
    (id, args) =>
      `{ list: traverse(from: "${id}", via: [DOWNSTREAM], ${args}) { nodes { e: entity { name } } pageInfo { endCursor } } }`,
  ],
  [
    "a trace",
    (id, args) =>
      `{ element(id: "${id}") { trace { list: steps(${args}) { nodes { e: element { name } } pageInfo { endCursor } } } } }`,
  ],
])("%s pages on after a link is added only if that repeats and skips nothing", async (_, query) => {
  const own = await siteOf((file) => {
    const [, ...chain] = ["Z", "A", "B", "C", "D", "E"].map((name) => file.entity("IfcPipeSegment", name));
    for (const [i, next] of chain.slice(1).entries()) file.flow(chain[i], next);
  });
  const listIn = (data) => data.list ?? data.element.trace.list;
  const { endCursor } = listIn(await server.ask(query(own.id("A"), "first: 2"))).pageInfo;
  const next = query(own.id("A"), `after: "${endCursor}"`);
  await server.mutate(`flowLinkAdd(from: "${own.id("E")}", to: "${own.id("Z")}")`);
  expect(listIn(await server.ask(next)).nodes.map(({ e }) => e.name)).toEqual(["D", "E", "Z"]);
  await server.mutate(`flowLinkAdd(from: "${own.id("A")}", to: "${own.id("E")}")`);
  expect(await server.refusal(next)).toContain("Start again");
});

describe("it is the caller's mistake, and no fault of the server's, to", () => {
  it.each([
    ["query ($n: Int) { projects(first: $n) { totalCount } }", '"first"'],
    ["query ($n: Boolean) { elements(orderBy: [{ field: NAME, descending: $n }]) { totalCount } }", '"orderBy"'],
    ['query ($n: Boolean = true) { ifcClass(name: "IfcFan") { name @include(if: $n) } }', '"if"'],
  ])("give null where there is a default: %s", async (query, part) =>
    expect(await server.refusal(query, { n: null })).toContain(part),
  );

  it("ask for a number that overflows, while its mean is still given", async () => {
    const own = await siteOf((file) => {
      for (const name of ["F", "G"])
        file.define(file.entity("IfcFan", name), "S", { Power: "IFCPOWERMEASURE(1.5E308)" });
    });
    const readings = [0, 1].map((hour) => `{ time: "2026-01-01T0${hour}:00:00Z", value: 1.5e308 }`);
    await server.mutate(
      `readingsAdd(series: [{ subject: "${own.id("F")}", set: "S", name: "P", unit: "kW", readings: [${readings}] }])`,
    );
    const summary = (field) =>
      `{ summary(filter: { project: "${own.project}" }, measures: [{ property: { name: "Power" } }]) { rows { measures { ${field} } } } }`;
    const fan = (fields) => `{ element(id: "${own.id("F")}") { ${fields} } }`;
    for (const query of [
      summary("sum"),
      fan('property(name: "Power") { number(unit: "mW") }'),
      fan('series { latest(unit: "W") { value } }'),
      fan('series { intervals(every: "P1D") { sum } }'),
    ])
      expect(await server.refusal(query)).toContain("beyond the largest number");
    expect([
      (await server.ask(summary("mean"))).summary.rows,
      await own.element("F", 'series { intervals(every: "P1D") { mean } }'),
    ]).toEqual([[{ measures: [{ mean: 1.5e308 }] }], { series: [{ intervals: [{ mean: 1.5e308 }] }] }]);
  });
});
