import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSchema, parse, validate, validateSchema } from "graphql";
import { afterAll, beforeAll, expect, it } from "vitest";
import { sampleFiles } from "../../examples/sample/sampleFiles.js";
import { NUMBER_SETTINGS } from "../../src/base/settings.js";
import { SOURCES } from "../../src/model/assets/sources.js";
import { FINDING_CODES } from "../../src/model/Findings.js";
import { pathOf } from "../support/ifc.js";
import { names, startServer } from "../support/server.js";
import { borrowEmptyStore } from "../support/stores.js";

const PAGES = [
  "README.md",
  ...readdirSync(pathOf("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const pageText = (page) => readFileSync(pathOf(page), "utf8");

/** Each GraphQL or Cypher block, with the JSON block right after it as the answer that it must give. */
const EXAMPLES = PAGES.flatMap((page) =>
  [...pageText(page).matchAll(/^```(graphql|cypher)\n([^`]*)```(?:\s*```json\n([^`]*)```)?/gm)].map(
    ({ 1: language, 2: code, 3: answer, index, input }) => ({
      where: `${page}:${input.slice(0, index).split("\n").length}`,
      language,
      code,
      answer,
    }),
  ),
);

// The examples speak of the sample project, with hvac.ifc in its second revision.
let neo4j;
let server;
beforeAll(async () => {
  neo4j = await borrowEmptyStore();
  server = await startServer({ connection: neo4j.connection });
  await server.load("riverside/hvac", pageText("examples/riverside/hvac.ifc").replace("(1100.)", "(1000.)"));
  await server.riverside("riverside");
});
afterAll(async () => {
  await server?.stop();
  await neo4j?.stop();
});

it.each(EXAMPLES)("the $language example at $where works", async ({ language, code, answer }) => {
  await server.settled("riverside");
  const result = language === "cypher" ? await server.database.read({ text: code }) : await server.ask(code);
  if (answer) expect(result).toEqual(JSON.parse(answer));
  else expect(JSON.stringify(result)).not.toMatch(/^\[\]$|"(nodes|rows|series)":\[\]|"userErrors":\[\{|^\{"\w+":null/);
});

it("the sample is what its script writes", () => {
  for (const [name, text] of Object.entries(sampleFiles()))
    expect(pageText(`examples/riverside/${name}`) === text, `${name} differs. Run npm run sample.`).toBe(true);
});

it("every room of the sample is found, and its one finding is the cable that was left out", async () => {
  const { elements, project } = await server.ask(`{
    elements(filter: { project: "riverside", classes: ["IfcDistributionElement"], asset: { maintainable: true }, not: { location: { classes: ["IfcSpace"] } } }) { nodes { name } }
    project(id: "riverside") { models { current { findingCounts { code count } } } } }`);
  expect(names(elements), "these are outside").toEqual(["V-MU", "VC-1", "WM-1"]);
  expect(project.models.flatMap(({ current }) => current.findingCounts)).toEqual([{ code: "OPEN_PORT", count: 1 }]);
});

it("the plain schema is valid with no knowledge of federation, and fits every example", async () => {
  const schema = buildSchema(await (await server.send("/schema.graphql")).text());
  expect(validateSchema(schema)).toEqual([]);
  for (const { code, where } of EXAMPLES.filter(({ language }) => language === "graphql"))
    expect(validate(schema, parse(code)), where).toEqual([]);
});

it("the manual names every property behind an asset field", () => {
  const manual = pageText("docs/asset-fields.md");
  expect(
    Object.values(SOURCES)
      .flat()
      .filter((name) => !manual.includes(name.replace("/", "."))),
  ).toEqual([]);
});

it("every link between the pages leads somewhere", () => {
  const links = PAGES.flatMap((page) =>
    [...pageText(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(links.filter((target) => !existsSync(pathOf(target)))).toEqual([]);
});

it("every setting is listed, each number with its default, and every finding", () => {
  const sources = readdirSync(pathOf("src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => pageText(`src/${name}`));
  const settings = pageText("docs/settings.md").replace(/(?<=\d),(?=\d)/g, "");
  expect(
    sources
      .join()
      .match(/\b(PLENUM|NEO4J)_[A-Z_\d]+/g)
      .filter((name) => !settings.includes(`\`${name}\``)),
  ).toEqual([]);
  expect(
    Object.values(NUMBER_SETTINGS).filter(([name, fallback]) => !settings.includes(`\`${name}\` | ${fallback} `)),
  ).toEqual([]);
  expect(FINDING_CODES.filter((code) => !pageText("docs/findings.md").includes(code))).toEqual([]);
});
