import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { Ifc, sample } from "../support/ifc.js";
import { useServer, withServer } from "../support/server.js";

const server = useServer();
let site;
beforeAll(async () => {
  site = await server.site();
});

const START = Date.UTC(2026, 6, 1);
const at = (minute) => new Date(START + minute * 60_000).toISOString();
const input = (subject, name, readings, unit?, set = "Pset_CompressorPHistory") => ({
  subject,
  set,
  name,
  unit,
  readings: readings.map(([minute, value]) => ({ time: at(minute), value })),
});
const add = async (series, on = server) =>
  (
    await on.ask("mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { code field } } }", {
      series,
    })
  ).readingsAdd.userErrors;
const seriesOf = async (element, name, fields, on = site) =>
  (await on.element(element, `series(name: "${name}") { ${fields} }`)).series[0];

it("serves a history's series on its subject, with units and roll-ups", async () => {
  expect((await site.element("CMP-1", "series { name }")).series).toHaveLength(14);
  expect(
    await seriesOf(
      "CMP-1",
      "InputPower",
      `dataOrigin count start end latest(unit: "W") { value values } readings(from: "${at(60)}", to: "${at(180)}") { totalCount nodes { value } } intervals(every: "PT2H") { start mean sum last }`,
    ),
  ).toEqual({
    dataOrigin: "MEASURED",
    count: 4,
    start: at(0),
    end: at(180),
    latest: { value: 94_000, values: [94] },
    readings: { totalCount: 2, nodes: [{ value: 84 }, { value: 90 }] },
    intervals: [
      { start: at(0), mean: 82, sum: 164, last: 84 },
      { start: at(120), mean: 92, sum: 184, last: 94 },
    ],
  });
  expect(
    await site.entity(
      "CT-1 log",
      "PerformanceHistory",
      'property(name: "Performance") { series { subject { name } latest { values } } }',
    ),
  ).toEqual({ property: { series: { subject: { name: "CT-1" }, latest: { values: [29, 24] } } } });
});

it("works out COP as stated, from electric input, from the parts' input and from fuel", async () => {
  const cop = async (name, model?) =>
    (
      await site.element(name, 'coefficientOfPerformance(every: "PT2H") { value basis }', model)
    ).coefficientOfPerformance.map(({ value, basis }) => `${Number(value.toFixed(6))} ${basis}`);
  await add([
    input(
      site.id("CH-1"),
      "Capacity",
      [
        [0, 1000],
        [600, 1000],
      ],
      "kW",
      "Pset_ChillerPHistory",
    ),
  ]);
  const parts = await Promise.all(
    ["CMP-1", "CMP-2"].map((name) => seriesOf(name, "InputPower", 'intervals(every: "PT2H") { mean }')),
  );
  const fromParts = Number((1000 / (parts[0].intervals[0].mean + parts[1].intervals[0].mean)).toFixed(6));
  expect([await cop("CMP-1"), await cop("CMP-2"), await cop("CH-1"), await cop("CH-2")]).toEqual([
    ["5.1 STATED", "5.5 STATED"],
    ["4 ELECTRIC", "5 ELECTRIC"],
    [`${fromParts} ELECTRIC`],
    ["1.2 FUEL"],
  ]);

  const file = new Ifc();
  const [Material, port] = [
    file.add("IfcMaterial"),
    file.port(file.entity("IfcChiller", "C"), "SINK", { GlobalId: "'0P_0000000000000000000'" }),
  ];
  const value = (Name, NominalValue) => file.add("IfcPropertySingleValue", { Name, NominalValue });
  file.add("IfcMaterialProperties", {
    Material,
    Name: "'Pset_MaterialFuel'",
    Properties: [
      value("'LowerHeatingValue'", "IFCHEATINGVALUEMEASURE(5.E7)"),
      value("'MassDensity'", "IFCMASSDENSITYMEASURE(0.8)"),
    ],
  });
  file.add("IfcRelAssociatesMaterial", { RelatedObjects: [port], RelatingMaterial: Material });
  await server.load(`${site.project}/gas`, file);
  await add([
    input(
      site.id("C", "gas"),
      "Capacity",
      [
        [0, 600],
        [120, 600],
      ],
      "kW",
    ),
    input(
      site.id("P", "gas"),
      "Flowrate",
      [
        [0, 36],
        [120, 0],
      ],
      "m3/h",
      "Pset_DistributionPortPHistoryPipe",
    ),
  ]);
  expect(await cop("C", "gas")).toEqual(["1.5 FUEL"]);
});

it("converts added readings, lets them win an instant, and keeps them through a re-import", async () => {
  const own = await server.site();
  const batch = [
    input(
      own.id("CMP-1"),
      "InputPower",
      [
        [240, 99_000],
        [0, 81_000],
      ],
      "W",
    ),
  ];
  expect([await add(batch), await add(batch)]).toEqual([[], []]);
  await server.load(`${own.project}/hvac`, sample("hvac-b"));
  expect(await seriesOf("CMP-1", "InputPower", "count readings { nodes { value } }", own)).toEqual({
    count: 5,
    readings: { nodes: [81, 84, 90, 94, 99].map((value) => ({ value })) },
  });
});

it("stores nothing of a batch with a mistake, and names each", async () => {
  const good = input(site.id("P-CW"), "Good", [[0, 1]], "kW");
  expect(await add([good, input("x", "A", [[0, 1]]), input(site.id("CMP-1"), "ShaftPower", [[0, 1]], "kg")])).toEqual([
    { code: "NOT_FOUND", field: ["series", "1", "subject"] },
    { code: "WRONG_UNIT", field: ["series", "2", "unit"] },
  ]);
  expect(await add([good, { ...good, unit: "kg" }])).toEqual([{ code: "WRONG_UNIT", field: ["series", "1", "unit"] }]);
  expect(await seriesOf("P-CW", "Good", "count")).toBeUndefined();
});

it.each([
  ['intervals(every: "PT1S") { sum }', "the most is 10000"],
  ['intervals(every: "P1D", timeZone: "Mars") { sum }', "Unknown time zone"],
  ['latest(unit: "kg") { value }', "Cannot convert"],
  ["readings(first: 10001) { totalCount }", "0 to 10000"],
])("refuses %s", async (field, hint) =>
  expect(
    await server.refusal(`{ element(id: "${site.id("CMP-1")}") { series(name: "InputPower") { ${field} } } }`),
  ).toContain(hint),
);

it.each(["2026-02-30T00:00:00Z", "2026-07-01T00:00:00", "yesterday"])("refuses the time %s", async (time) => {
  const series = [{ subject: site.id("P-CW"), set: "S", name: "N", readings: [{ time, value: 1 }] }];
  expect(
    await server.refusal("mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { series { id } } }", {
      series,
    }),
  ).toContain("instant with an offset");
});

it("holds what a plain map would, however late, repeated or out of order the readings come", () => {
  let made = 0;
  const run = fc.record({
    from: fc.nat(5000),
    count: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 400, max: 2600 })),
    step: fc.constantFrom(1, 1, 3, -2),
    atEnd: fc.boolean(),
  });
  return fc.assert(
    fc.asyncProperty(fc.array(run, { minLength: 1, maxLength: 8 }), async (runs) => {
      const [name, expected] = [`Random ${made++}`, new Map()];
      for (const [index, { from, count, step, atEnd }] of runs.entries()) {
        const first = atEnd ? Math.max(0, ...expected.keys()) - (from % 3) + 1 : from;
        const readings = Array.from({ length: count }, (_, i) => [first + i * step, index * 10_000 + i]);
        for (const [minute, value] of readings) expected.set(minute, value);
        await add([input(site.id("NRV-1"), name, readings)]);
      }
      const values = [...expected].sort(([a], [b]) => a - b).map(([, value]) => value);
      const found = [];
      for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
        const series = await seriesOf(
          "NRV-1",
          name,
          `count latest { value } readings(first: 1500, after: ${JSON.stringify(page.endCursor)}) { nodes { value } pageInfo { hasNextPage endCursor } }`,
        );
        expect([series.count, series.latest.value]).toEqual([values.length, values.at(-1)]);
        found.push(...series.readings.nodes.map(({ value }) => value));
        page = series.readings.pageInfo;
      }
      expect(found).toEqual(values);
    }),
    { numRuns: 25 },
  );
});

it("loses nothing when several writers in two processes add at once", () =>
  withServer({}, async (other) => {
    await Promise.all(
      Array.from({ length: 8 }, async (_, writer) => {
        for (let round = 0; round < 6; round++) {
          const readings = Array.from({ length: 1 + 20 * (round % 3) }, (_, i) => [(round * 50 + i) * 8 + writer, 1]);
          const both = ["A", "B"].map((name) => input(site.id("V-MU"), name, readings));
          expect(await add(writer % 2 ? both : both.reverse(), [server, other][writer % 2])).toEqual([]);
        }
      }),
    );
    for (const name of ["A", "B"])
      expect(await seriesOf("V-MU", name, 'count intervals(every: "P1Y") { sum }')).toEqual({
        count: 1008,
        intervals: [{ sum: 1008 }],
      });
  }));
