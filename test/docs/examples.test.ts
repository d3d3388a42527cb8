import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { NUMBER_SETTINGS } from "../../src/base/settings.js";
import { FINDING_CODES } from "../../src/model/Findings.js";
import { pathOf, sample } from "../support/ifc.js";
import { startNeo4j } from "../support/neo4j.js";
import { startServer } from "../support/server.js";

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
  neo4j = await startNeo4j();
  server = await startServer({ connection: neo4j.connection });
  await server.load("riverside/hvac", sample("hvac-b"));
  await server.site(["architecture", "electrical", "hvac"], "riverside");
  await server.send("/projects/riverside/requirements/handover", {
    method: "PUT",
    body: pageText("examples/riverside/handover.ids"),
  });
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
