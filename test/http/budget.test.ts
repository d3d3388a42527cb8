import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Budget } from "../../src/base/Budget.js";
import { sortedPaced } from "../../src/base/pacedLists.js";
import { Caches } from "../../src/building/Caches.js";
import { jsonInPieces } from "../../src/http/jsonInPieces.js";
import { Evaluator } from "../../src/search/Evaluator.js";
import { guid, Ifc } from "../support/ifc.js";
import { newProject, useServer, withServer } from "../support/server.js";

const server = useServer();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const aliases = (count, field) => `{ ${times(count, (index) => `a${index}: ${field(index)}`).join(" ")} }`;

async function loaded(build) {
  const [file, project] = [new Ifc(), newProject()];
  build(file);
  await server.load(`${project}/m`, file);
  return { project, id: (name) => `${project}/m/${guid(name)}` };
}

describe("in a system of 2,000 pumps", () => {
  let site;
  const walks = async (count) => {
    site ??= await loaded((file) =>
      file.group(file.entity("IfcSystem", "All"), ...times(2000, (index) => file.entity("IfcPump", `P${index}x`))),
    );
    return aliases(
      count,
      (index) => `traverse(from: "${site.id(`P${index}x`)}", via: [GROUP, MEMBER], first: 1) { totalCount }`,
    );
  };

  it("many walks end at the budget of work with one error, and fewer are answered", async () => {
    const [many, few] = [await walks(100), await walks(5)];
    await withServer({ env: { PLENUM_MAX_REQUEST_WORK: "100000" } }, async ({ request }) => {
      const [refused, answered] = await Promise.all([request(many), request(few)]);
      expect(refused).toEqual({
        data: null,
        errors: [
          { message: expect.stringContaining("PLENUM_MAX_REQUEST_WORK"), extensions: { code: "LIMIT_EXCEEDED" } },
        ],
      });
      expect(answered.data.a4).toEqual({ totalCount: 2000 });
    });
  });

  it("the work stops when the client leaves", async () => {
    await walks(1);
    const filter = (index) => `{ project: "${site.project}", name: { contains: "${index}" } }`;
    const query = aliases(900, (index) => `elements(filter: ${filter(index)}) { totalCount }`);
    const [searches, leaving] = [vi.spyOn(Evaluator.prototype, "keysPassing"), new AbortController()];
    onTestFinished(() => searches.mockRestore());
    const finished = () => searches.mock.settledResults.filter(({ type }) => type === "fulfilled").length;
    const init = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query }),
      signal: leaving.signal,
    };
    const sent = server.send("/graphql", init).catch(() => "left");
    await expect.poll(finished, { interval: 5, timeout: 60_000 }).toBeGreaterThan(10);
    leaving.abort();
    expect(await sent).toBe("left");
    // The same once more: what was not finished is not in the caches.
    await server.ask("{ projects { totalCount } }");
    const atLeaving = finished();
    await server.ask(query);
    expect([atLeaving < 450, finished() < 1000, finished() - atLeaving > 450]).toEqual([true, true, true]);
  });

  it("a selector takes 8,000 GlobalIds as one term, and refuses as many other terms before it has read them", async () => {
    await walks(1);
    const query = "query ($filter: EntityFilter) { elements(filter: $filter) { totalCount } }";
    const ids = times(8000, (index) => guid(`P${index}x`));
    const count = async (selector) =>
      (await server.ask(query, { filter: { project: site.project, selector } })).elements.totalCount;
    expect([await count(ids.join(", ")), await count(`IfcPump, !${ids.slice(5).join(", !")}`)]).toEqual([2000, 5]);
    expect(await server.refusal(query, { filter: { selector: `${"Name=a, ".repeat(8000)} "never closed` } })).toContain(
      "PLENUM_MAX_FILTER_TERMS",
    );
  });
});

it("a set of 50,000 properties can be read and exported", async () => {
  const values = Object.fromEntries(times(50_000, (index) => [`P${index}`, `IFCREAL(${index}.)`]));
  const { project, id } = await loaded((file) => file.define(file.entity("IfcPump", "P"), "S", values));
  expect(await server.ask(`{ element(id: "${id("P")}") { property(name: "P49999") { value } } }`)).toEqual({
    element: { property: { value: 49_999 } },
  });
  const response = await server.send(`/projects/${project}/cobie.xlsx`);
  expect([response.status, (await response.arrayBuffer()).byteLength > 500_000]).toEqual([200, true]);
});

it("a large answer comes whole, and one beyond the limit, or that reads beyond it, is refused", async () => {
  const text = (index) => `${index}"é`.padEnd(100_000, "x");
  const { project } = await loaded((file) =>
    times(30, (index) => file.define(file.entity("IfcPump", `P${index}x`), "S", { V: `IFCTEXT('${text(index)}')` })),
  );
  const query = (field) =>
    `{ elements(filter: { project: "${project}" }) { nodes { property(name: "V") { ${field} } } } }`;
  const { elements } = await server.ask(query("value"));
  expect(elements.nodes.map(({ property }) => property.value).sort()).toEqual(times(30, text).sort());
  for (const [bytes, field, words] of [
    ["2000000", "value", "answer would be larger"],
    ["1000000", "name", "reads more"],
  ])
    await withServer({ env: { PLENUM_MAX_ANSWER_BYTES: bytes } }, async ({ request }) =>
      expect((await request(query(field))).errors).toMatchObject([
        { message: expect.stringContaining(words), extensions: { code: "LIMIT_EXCEEDED" } },
      ]),
    );
});

it("an answer in pieces is what JSON.stringify gives", () =>
  fc.assert(
    fc.asyncProperty(fc.jsonValue(), async (value) => {
      let text = "";
      for await (const piece of jsonInPieces({ value, absent: undefined }, new Budget())) text += piece;
      expect(text.trimEnd()).toBe(JSON.stringify({ value }));
    }),
  ));

it("a sort that gives way is the plain one", async () => {
  const items = times(9001, (index) => ({ index, rank: (index * 7919) % 100 }));
  const byRank = (a, b) => a.rank - b.rank;
  expect(await sortedPaced(new Budget(), items, byRank)).toEqual(items.toSorted(byRank));
});

describe("a budget", () => {
  const limited = (limits) => {
    const budget = new Budget();
    budget.limitTo({ requestSeconds: Infinity, requestWork: Infinity, answerBytes: Infinity, ...limits });
    return budget;
  };

  it("that runs out does not fail a request that waits for the same work", async () => {
    const caches = new Caches(10);
    const madeWith = (budget) =>
      caches.get("shared", async () => {
        await budget.turn();
        await budget.pace(100);
        return [{ made: true }, 1];
      });
    const outcomes = await Promise.allSettled([madeWith(limited({ requestWork: 10 })), madeWith(limited({}))]);
    expect(outcomes).toMatchObject([{ reason: { code: "LIMIT_EXCEEDED" } }, { value: { made: true } }]);
  });

  it("of time ends a request, but never its write", async () => {
    const budget = limited({ requestSeconds: -1 });
    const write = async () => {
      budget.clientLeft();
      await budget.pace();
      return "stored";
    };
    expect(await budget.uninterrupted(write)).toBe("stored");
    expect(() => budget.pace()).toThrow("broken off");
    expect(() => limited({ requestSeconds: -1 }).pace()).toThrow("PLENUM_MAX_REQUEST_SECONDS");
  });

  it("takes turns with others, however many of its own wait", async () => {
    const [heavy, light, order] = [new Budget(), new Budget(), []];
    await Promise.all([
      ...times(1000, () => heavy.turn().then(() => order.push("heavy"))),
      light.turn().then(() => order.push("light")),
    ]);
    expect(order.indexOf("light")).toBe(1);
  });
});
