import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { InfluxDB, Point } from "@influxdata/influxdb-client";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { plenum } from "../support/command.js";
import { sample } from "../support/ifc.js";
import { scratchFolder } from "../support/neo4j.js";
import { useServer, withServer } from "../support/server.js";

const server = useServer();
const AT = 1785542400;
const latestOf = async (site, name) =>
  Object.fromEntries(
    (await site.element(name, "series { set name latest { value } }")).series.map(({ set, name, latest }) => [
      `${set}.${name}`,
      latest.value,
    ]),
  );

describe("InfluxDB's write API", () => {
  it.each(["s", "ms", "us", "ns"])(
    "takes what the official client sends, with its escapes and gzip, in %s",
    async (precision) => {
      const site = await server.site();
      const writer = new InfluxDB({ url: server.url, token: "any" }).getWriteApi("org", site.project, precision, {
        gzipThreshold: 0,
        maxRetries: 0,
      });
      const point = new Point("air, side")
        .tag("subject", "CT-1")
        .tag("a b", "c=d,e")
        .timestamp(new Date(AT * 1000));
      writer.writePoint(
        point
          .floatField("a=b, c", -1.5e-7)
          .intField("i", -3)
          .uintField("u", 4)
          .booleanField("on", true)
          .stringField("mode", 'a "b", c=\\\nd')
          .stringField("fan", "inactive"),
      );
      await writer.close();
      expect(await latestOf(site, "CT-1")).toMatchObject({
        "air, side.a=b, c": -1.5e-7,
        "air, side.i": -3,
        "air, side.u": 4,
        "air, side.on": 1,
        "air, side.fan": 0,
      });
      expect(await site.element("CT-1", 'series(name: "i") { end }')).toEqual({
        series: [{ end: "2026-08-01T00:00:00.000Z" }],
      });
    },
  );

  it("joins a file's series, converts by the tag unit, and keeps two measurements apart", async () => {
    const site = await server.site();
    const lines = `# a comment\r\n\r\nm,subject=CMP-1,unit=W InputPower=2500 ${AT}\r\nsupply,subject=CMP-1 temp=7 ${AT}\n`;
    for (const body of [lines, `return,subject=CMP-1 temp=12 ${AT}`])
      expect(await server.sendLines(site.project, body)).toEqual({ status: 204 });
    expect(await latestOf(site, "CMP-1")).toMatchObject({
      "Pset_CompressorPHistory.InputPower": 2.5,
      "supply.temp": 7,
      "return.temp": 12,
    });
  });

  it("refuses a batch whole, with the line and InfluxDB's own code", async () => {
    const site = await server.site();
    const good = `m,subject=CT-1 fresh=1 ${AT}\n`;
    for (const [bad, status, words] of [
      ["m", 400, "Line 2: a field must follow"],
      ["m a=", 400, "Line 2: a field needs"],
      ["m a=1x", 400, "is no float"],
      ['m a="open', 400, "is no float"],
      ["m a=9223372036854775808i", 400, "64 bits"],
      ["m,t a=1", 400, "Line 2: the tag"],
      ["m a=1 12:00", 400, "only a timestamp"],
      [`m a=1 ${AT}000`, 400, "out of range"],
      ["m,subject=Nobody a=1", 422, 'Line 2: "Nobody" names nothing'],
      ["m,subject=CMP-1,unit=kg InputPower=1", 422, "Line 2: Cannot convert"],
      [`m,subject=CT-1,probe=2 fresh=2 ${AT}`, 422, "Lines 1 and 2"],
    ])
      expect(await server.sendLines(site.project, good + bad), bad).toMatchObject({
        status,
        code: status === 400 ? "invalid" : "unprocessable entity",
        message: expect.stringContaining(words),
      });
    expect(await latestOf(site, "CT-1")).not.toHaveProperty(["m.fresh"]);
    expect(await server.sendLines("nowhere", good)).toMatchObject({ status: 404, code: "not found" });
    expect(
      (await server.sendLines(site.project, gzipSync(" ".repeat(2 ** 25)), "", { "content-encoding": "gzip" })).status,
    ).toBe(413);
  });
});

describe("a point", () => {
  const pointsOf = async (site, mapped) =>
    (
      await server.ask(
        `{ points(project: "${site.project}", mapped: ${mapped}) { nodes { point suggestions { name } series { count latest { value } } } } }`,
      )
    ).points.nodes;
  const tie = (site, point, rest) =>
    server.mutate(
      `pointsMap(project: "${site.project}", points: [{ point: "${point}", ${rest} }])`,
      "points { subject { name } }",
    );

  it("keeps its readings until it is tied, then feeds its series, in lines and in files, until it is untied", async () => {
    const site = await server.site();
    const send = (value, time) =>
      server.sendLines(site.project, `bacnet,object=CT02_F1,device=NAE1 kw=${value} ${time}`);
    await server.sendLines(
      site.project,
      Array.from({ length: 100 }, (_, i) => `bacnet,device=NAE1,object=CT02_F1 kw=${i} ${AT + i}`).join("\n"),
    );
    const point = "bacnet.NAE1.CT02_F1.kw";
    expect(await pointsOf(site, false)).toEqual([
      { point, suggestions: [{ name: "CT-2-F1" }, { name: "CT-2" }], series: null },
    ]);
    expect(
      (await tie(site, point, `subject: "${site.id("CMP-1")}", name: "InputPower", unit: "kg"`)).userErrors,
    ).toEqual([{ code: "WRONG_UNIT", field: ["points", "0", "unit"] }]);
    expect((await tie(site, point, `subject: "${site.id("CMP-1")}", name: "InputPower", unit: "W"`)).points).toEqual([
      { subject: { name: "CMP-1" } },
    ]);
    expect((await tie(site, "other", `subject: "${site.id("CMP-1")}", name: "InputPower"`)).userErrors[0].code).toBe(
      "CONFLICT",
    );
    expect(await pointsOf(site, true)).toMatchObject([{ series: { count: 104, latest: { value: 0.099 } } }]);
    await send(5000, AT + 200);
    expect((await server.sendTrend(site.project, `Time,${point}\n2026-08-02,6000`)).added).toBe(1);
    await tie(site, point, "subject: null");
    await send(7000, AT + 300_000);
    expect(await site.element("CMP-1", 'series(name: "InputPower") { count latest { value } }')).toEqual({
      series: [{ count: 106, latest: { value: 6 } }],
    });
    expect(
      await server.mutate(`pointsForget(project: "${site.project}", points: ["${point}"])`, "deletedCount"),
    ).toMatchObject({ deletedCount: 1 });
    expect(await pointsOf(site, null)).toEqual([]);
  });

  it("that is untied counts against two limits", () =>
    withServer({ env: { PLENUM_MAX_UNTIED_POINTS: "2", PLENUM_MAX_UNTIED_READINGS: "1000" } }, async (limited) => {
      const site = await limited.site();
      await limited.sendLines(
        site.project,
        Array.from({ length: 4096 }, (_, i) => `m a=${i},b=1 ${AT + i}`).join("\n"),
      );
      expect(await limited.sendLines(site.project, "m a=1,c=1")).toMatchObject({
        status: 413,
        message: expect.stringContaining("PLENUM_MAX_UNTIED_POINTS"),
      });
      await limited.services.recorder.file();
      await limited.sendLines(site.project, `m a=4096 ${AT + 4096}`);
      await limited.services.recorder.file();
      await tie(site, "m.a", `subject: "${site.id("CT-1")}"`);
      const [{ count, latest }] = (await site.element("CT-1", 'series(name: "a") { count latest { value } }')).series;
      expect([count >= 1000 && count < 2100, latest.value]).toEqual([true, 4096]);
    }));

  it("goes out in a sheet and comes back filled in, whole or not at all", async () => {
    const [site, folder] = [await server.site(), scratchFolder()];
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const run = (...args) => plenum(["points", ...args, "--project", site.project, "--url", server.url]);
    await server.sendLines(site.project, `ct1 sump=21 ${AT}\nx y=1 ${AT}`);
    const { stdout } = await run();
    expect(stdout).toContain("ct1.sump,,,,,CT-1,21,2026-08-01");
    const [path, filled] = [join(folder, "points.csv"), stdout.replace("ct1.sump,,,,", "ct1.sump,CT-1,,Sump,degC")];
    writeFileSync(path, filled.replace("x.y,", "x.y,Nobody"));
    expect([(await run(path)).stderr, await pointsOf(site, true)]).toEqual([
      expect.stringContaining('Row 3, column "Subject" (B3): "Nobody" names nothing'),
      [],
    ]);
    writeFileSync(path, filled);
    expect((await run(path)).stdout).toBe("Changed 1 point; 1 unchanged.\n");
    await run("--out", join(folder, "points.xlsx"));
    expect([(await run(join(folder, "points.xlsx"))).stdout, (await latestOf(site, "CT-1"))["Readings.Sump"]]).toEqual([
      "Changed 0 points; 2 unchanged.\n",
      21,
    ]);
  });
});

describe("a trend export", () => {
  it("names all unknown subjects at once, or leaves them out, and the file's subjects come before the flag's", async () => {
    const site = await server.site();
    await server.edit([site.id("CT-2"), "asset.barCode", "000815"]);
    const file = "Time,CT-1.Level,P-9.Level,P-8.Level,000815.Level,Gas pressure\n2026-07-01,1,2,3,4,5";
    expect(await server.sendTrend(site.project, file, "subject=CH-1")).toMatchObject({
      status: 422,
      error: { message: expect.stringContaining('"P-9", "P-8"') },
    });
    const { series, unknown } = await server.sendTrend(site.project, file, "subject=CH-1&skipUnknown");
    expect([series.map(({ subject, name }) => [subject, name]), unknown]).toEqual([
      [
        [site.id("CT-1"), "Level"],
        [site.id("CT-2"), "Level"],
        [site.id("CH-1"), "Gas pressure"],
      ],
      ["P-9", "P-8"],
    ]);
  });

  it("with two values for one instant is refused until a flag chooses, and a dry run stores nothing", async () => {
    const site = await server.site();
    const file = `Time,Point,Value\n${Array(2000).fill("2026-07-01,NAE/FC.CT-1.Level,1").join("\n")}\n2026-07-01,CT-1.Level,2`;
    expect((await server.sendTrend(site.project, file)).error.message).toMatch(
      /Rows 2 and 2002 give "Level" two values/,
    );
    const dry = await server.sendTrend(site.project, file, "duplicates=first&dryRun");
    expect([
      dry.columns.map(({ role }) => role),
      dry.series[0].readings[0].value,
      (await latestOf(site, "CT-1"))["Readings.Level"],
    ]).toEqual([["time", "name", "value"], 1, undefined]);
    await server.sendTrend(site.project, file, "duplicates=last");
    expect((await latestOf(site, "CT-1"))["Readings.Level"]).toBe(2);
  });
});

it("filters, sorts and sums by the latest reading, the file's too, and names a series that is not there", async () => {
  const site = await server.site();
  await server.sendLines(
    site.project,
    `m,subject=P-CW,unit=kW Draw=30 ${AT}\nm,subject=P-CHW,unit=W Draw=10000 ${AT + 60}`,
  );
  const stated = async (name) => (await latestOf(site, name))["Pset_CompressorPHistory.InputPower"];
  const [one, two] = [await stated("CMP-1"), await stated("CMP-2")];
  expect(
    await site.find({
      series: { name: "inputpower", set: "Pset_CompressorPHistory", latest: { gte: Math.min(one, two), unit: "kW" } },
    }),
  ).toEqual(["CMP-1", "CMP-2"]);
  expect(await site.find({ series: { name: "Draw", silentSince: "2026-08-01T00:00:30Z" } })).toEqual(["P-CW"]);
  const query = `{ summary(filter: { project: "${site.project}" }, measures: [{ latest: { name: "Draw" }, unit: "kW" }]) { rows { measures { sum } } }
    elements(filter: { project: "${site.project}" }, orderBy: [{ latest: { name: "Draw" } }], first: 1) { nodes { name } } }`;
  expect(await server.ask(query)).toEqual({
    summary: { rows: [{ measures: [{ sum: 40 }] }] },
    elements: { nodes: [{ name: "P-CHW" }] },
  });
  await server.load(`${site.project}/hvac`, `${sample("hvac")}\n`);
  await server.sendLines(site.project, `m,subject=P-CW Draw=1 ${AT + 120}`);
  expect(await server.ask(query)).toEqual({
    summary: { rows: [{ measures: [{ sum: 11 }] }] },
    elements: { nodes: [{ name: "P-CW" }] },
  });
  const filtered = (series) => `{ elements(filter: { project: "${site.project}", series: ${series} }) { totalCount } }`;
  expect((await server.request(filtered('{ name: "Drow" }'))).extensions.notices).toEqual([
    { code: "UNKNOWN_SERIES", message: expect.stringContaining('Did you mean "Draw"') },
  ]);
  expect(await server.refusal(filtered('{ name: "Draw", latest: { gt: 1, unit: "kg" } }'))).toContain("does not fit");
});

it("holds what a plain map would, through two processes, deletions and filing at any moment", () =>
  withServer({}, async (other) => {
    const site = await server.site();
    const span = fc.tuple(fc.nat(3000), fc.integer({ min: 1, max: 1500 }));
    const step = fc.record({
      does: fc.constantFrom("add", "add", "add one", "delete", "file"),
      span,
      isOther: fc.boolean(),
    });
    const iso = (second) => new Date((AT + second) * 1000).toISOString();
    let run = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
        const [name, truth] = [`n${run++}`, new Map()];
        for (const [
          index,
          {
            does,
            span: [from, length],
            isOther,
          },
        ] of steps.entries()) {
          const [writer, reader] = isOther ? [other, server] : [server, other];
          const seconds = Array.from({ length: does === "add one" ? 1 : length }, (_, i) => from + i);
          if (does === "file") await writer.services.recorder.file();
          else if (does === "delete") {
            const { deletedCount } = await writer.mutate(
              `readingsDelete(series: "${site.id("CT-1")}/m/${name}", from: "${iso(from)}", to: "${iso(from + length)}")`,
              "deletedCount",
            );
            expect(deletedCount).toBe(seconds.filter((second) => truth.delete(second)).length);
          } else {
            await writer.sendLines(
              site.project,
              seconds.map((second) => `m,subject=CT-1 ${name}=${index * 10_000 + second} ${AT + second}`).join("\n"),
            );
            for (const second of seconds) truth.set(second, index * 10_000 + second);
          }
          const sorted = [...truth].sort(([a], [b]) => a - b);
          const latest = sorted.at(-1)?.[1] ?? -1;
          const { element, elements } = await reader.ask(`{
            element(id: "${site.id("CT-1")}") { series(name: "${name}") { count start latest { value } readings(first: 10000) { nodes { value } } late: readings(from: "${iso(1500)}") { totalCount } } }
            elements(filter: { project: "${site.project}", series: { name: "${name}", latest: { eq: ${latest} } } }) { totalCount } }`);
          const expected = () => ({
            count: truth.size,
            start: iso(sorted[0][0]),
            latest: { value: latest },
            readings: { nodes: sorted.map(([, value]) => ({ value })) },
            late: { totalCount: sorted.filter(([second]) => second >= 1500).length },
          });
          expect([element.series, elements.totalCount]).toEqual(truth.size ? [[expected()], 1] : [[], 0]);
        }
      }),
      { numRuns: 8 },
    );
  }));

it("of two processes that begin one series in unlike units, one is refused", () =>
  withServer({}, async (other) => {
    const site = await server.site();
    for (const name of ["a", "b", "c", "d"]) {
      const sent = [
        [server, "kW"],
        [other, "kg"],
      ].map(([each, unit]) => each.sendLines(site.project, `m,subject=CT-1,unit=${unit} ${name}=1`));
      expect((await Promise.all(sent)).map(({ status }) => status).sort()).toEqual([204, 422]);
    }
  }));

it("a COP says which of the meters that it sums was missing", async () => {
  const site = await server.site();
  const lines = [`m,subject=CH-1,unit=kW Capacity=400`, `m,subject=CMP-1,unit=kW InputPower=50`];
  await server.sendLines(
    site.project,
    [
      ...lines.map((line) => `${line} ${AT}`),
      ...[...lines, "m,subject=CMP-2,unit=kW InputPower=50"].map((line) => `${line} ${AT + 3600}`),
    ].join("\n"),
  );
  expect(
    await site.element(
      "CH-1",
      'coefficientOfPerformance(every: "PT1H", from: "2026-08-01T00:00:00Z") { value complete missing { name } }',
    ),
  ).toEqual({
    coefficientOfPerformance: [
      { value: 8, complete: false, missing: [{ name: "CMP-2" }] },
      { value: 4, complete: true, missing: [] },
    ],
  });
});
