import { beforeAll, expect, it } from "vitest";
import { sample } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();
let site;
beforeAll(async () => {
  site = await server.site(["hvac", "electrical", "architecture"]);
});

const matches = async (on, name) =>
  (await on.entity(name, "Location", "sameAs { by location { name } }")).sameAs.map(
    ({ by, location }) => `${by} ${location.name}`,
  );
const mutate = (...args) => server.mutate(...args);

it("joins the models' places into one tree, whatever the order of the imports", async () => {
  const tree = async (on) =>
    JSON.stringify(
      await server.ask(
        `{ project(id: "${on.project}") { roots { id children { nodes { children { nodes { id name elements { totalCount } } } } } } } }`,
      ),
    ).replaceAll(on.project, "");
  expect(await tree(await server.site(["architecture", "electrical", "hvac"]))).toBe(await tree(site));
  expect((await tree(site)).match(/"name":"[^"]*/g).map((found) => found.slice(8))).toEqual([
    "Level 1",
    "Level 2",
    "BASEMENT",
    "Roof",
  ]);
  expect([await matches(site, "hvac Level 1"), await matches(site, "hvac Block A")]).toEqual([
    ["NAME Level 1", "ELEVATION Ground floor"],
    ["NAME Block A", "SOLE Default"],
  ]);
});

it("finds a model's elements by another model's name for the place", async () => {
  expect(await site.find({ models: [`${site.project}/electrical`], location: { name: { eq: "Level 1" } } })).toEqual([
    "L-1",
    "L-2",
  ]);
  expect(
    names((await site.entity("ar 101", "Location", "elements { nodes { name } }", "architecture")).elements),
  ).toEqual(["=SUM(A1:A9)", "CC-101", "TS-1"]);
});

it("takes a shared element as one in traces, and in lists if asked to", async () => {
  expect([
    await site.find({ name: { eq: "P-CHW" } }),
    await site.find({ name: { eq: "P-CHW" }, distinct: true }),
  ]).toEqual([["P-CHW", "P-CHW"], ["P-CHW"]]);
  expect(await site.element("P-CHW", "sameAs { id }")).toEqual({ sameAs: [{ id: site.id("P-CHW", "electrical") }] });
  expect(
    await site.element("CB-1", 'trace { steps(filter: { classes: ["IfcCoil"] }) { totalCount } }', "electrical"),
  ).toEqual({ trace: { steps: { totalCount: 2 } } });
  expect(names((await site.element("P-CHW", "isolation { close { name } }")).isolation.close)).toContain("CB-1");
});

it("keeps an added link through a re-import, a deletion and a return", async () => {
  const own = await server.site(["hvac", "electrical"]);
  const ends = `from: "${own.id("CB-2", "electrical")}", to: "${own.id("V-GAS")}"`;
  const added = async () =>
    (await own.element("V-GAS", "links { inFile medium }")).links.filter(({ inFile }) => !inFile);
  expect(await mutate(`flowLinkAdd(${ends}, medium: "ELECTRICAL")`, "link { from { name } }")).toEqual({
    link: { from: { name: "CB-2" } },
    userErrors: [],
  });
  await server.load(`${own.project}/hvac`, sample("hvac-b"));
  expect(await added()).toEqual([{ inFile: false, medium: "ELECTRICAL" }]);
  await mutate(`modelDelete(id: "${own.project}/electrical")`);
  expect(await added()).toEqual([]);
  await server.load(`${own.project}/electrical`, sample("electrical"));
  expect(await added()).toHaveLength(1);
  expect([
    (await mutate(`flowLinkRemove(${ends})`, "removed")).removed,
    (await mutate(`flowLinkRemove(${ends})`, "removed")).removed,
    await added(),
  ]).toEqual([true, false, []]);
});

it("lets a user overrule a match, and take that back", async () => {
  const own = await server.site(["hvac", "architecture"]);
  const rule = (a, b, same) =>
    mutate(
      `locationMatchSet(a: "${own.id(a)}", b: "${own.id(b, "architecture")}", same: ${same})`,
      "location { sameAs { by } }",
    );
  expect(await rule("hvac Roof", "ar Level 2", true)).toEqual({
    location: { sameAs: [{ by: "USER" }] },
    userErrors: [],
  });
  expect((await rule("hvac Basement", "ar Level 2", true)).userErrors).toMatchObject([{ code: "CONFLICT" }]);
  await rule("hvac Level 1", "ar Level 1", false);
  await server.load(`${own.project}/hvac`, sample("hvac-b"));
  expect([await matches(own, "hvac Roof"), await matches(own, "hvac Level 1"), await matches(own, "hvac 101")]).toEqual(
    [["USER Level 2"], [], []],
  );
  await rule("hvac Level 1", "ar Level 1", null);
  expect(await matches(own, "hvac 101")).toEqual(["NAME 101"]);
});

it("never joins two projects, and says what is wrong with a link", async () => {
  const other = await server.site();
  const link = async (to) => (await mutate(`flowLinkAdd(from: "${site.id("P-CHW")}", to: "${to}")`)).userErrors;
  expect(
    await Promise.all(
      [other.id("CH-1"), site.id("hvac Roof"), site.id("Fan A"), "x", site.id("P-CHW", "electrical")].map(link),
    ),
  ).toEqual(
    ["DIFFERENT_PROJECTS", "WRONG_KIND", "WRONG_KIND", "NOT_FOUND", "BAD_USER_INPUT"].map((code) => [
      { code, field: ["to"] },
    ]),
  );
  expect(await other.element("P-CHW", "sameAs { id } links { inFile }")).toEqual({
    sameAs: [],
    links: [{ inFile: true }, { inFile: true }],
  });
});
