import fc from "fast-check";
import { expect, it } from "vitest";
import { meaningOfMedium } from "../../src/model/flow/media.js";
import { buildFlowGraph } from "../../src/network/graph/FlowGraph.js";
import { mapServices } from "../../src/network/services/mapServices.js";

/**
 * A plant whose true flow is known: a tree of pipes from a boiler to radiators, with or without a second tree back and
 * cross-connections. Each link is [from, to, side] in the way that the water runs.
 */
function plantOf({ parents, hasReturn, crossings }) {
  const duties = ["plant"];
  const add = (duty) => duties.push(duty) - 1;
  const links = [];
  const pairs = [[0, 0]];
  for (const [index, parent] of parents.entries()) {
    const [supply, back] = pairs[parent % (index + 1)];
    const pair = [add("fitting"), add("fitting")];
    links.push([supply, pair[0], "Vorlauf"]);
    if (hasReturn) links.push([pair[1], back, "Rücklauf"]);
    pairs.push(pair);
  }
  for (const [supply, back] of pairs.slice(1).filter(([node]) => !links.some(([from]) => from === node))) {
    const radiator = add("consumer");
    links.push([supply, radiator, "Vorlauf"]);
    if (hasReturn) links.push([radiator, back, "Rücklauf"]);
  }
  for (const ends of crossings) {
    const [a, b] = ends.map((end) => 1 + (end % parents.length)).sort((x, y) => x - y);
    if (a !== b) links.push([pairs[a][0], pairs[b][0], "Vorlauf"]);
  }
  return { duties, links };
}

const plants = fc.record({
  parents: fc.array(fc.nat(), { minLength: 1, maxLength: 12 }),
  hasReturn: fc.boolean(),
  crossings: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 2 }),
  /** For each link in turn: stated, hidden, or hidden and written backwards. */
  shown: fc.array(fc.nat(2), { minLength: 7, maxLength: 7 }),
  hasMedia: fc.boolean(),
});

function sensesOf({ shown, hasMedia, ...shape }) {
  const { duties, links } = plantOf(shape);
  const modeOf = (index) => shown[index % shown.length];
  const ends = (end) => Int32Array.from(links, (link, index) => link[modeOf(index) === 2 ? 1 - end : end]);
  const flags = Uint8Array.from(links, (_, index) => Number(modeOf(index) === 0));
  const facts = {
    graph: buildFlowGraph(duties.length, ends(0), ends(1), flags),
    roleOf: (node) => ({ duty: duties[node], carrier: "PIPE" }),
    portCarrierOf: () => null,
    meaningOf: (link) => (hasMedia ? meaningOfMedium(links[link][2]) : undefined),
    openPorts: new Map(),
  };
  return [...mapServices(facts, true).senses].map((sense, index) => (modeOf(index) === 2 ? 0 - sense : sense));
}

it("a direction that is worked out is never against the true flow", () => {
  fc.assert(
    fc.property(plants, (plant) => {
      expect(sensesOf(plant)).not.toContain(-1);
    }),
    { numRuns: 3000 },
  );
});

it("every direction is worked out in a tree, and in a two-pipe system that names its sides", () => {
  fc.assert(
    fc.property(plants, (plant) => {
      expect(new Set(sensesOf({ ...plant, crossings: [], hasMedia: plant.hasReturn }))).toEqual(new Set([1]));
    }),
    { numRuns: 500 },
  );
});

it.each([
  ["DS_HEATING_Vorlauf", "HEATING", "supply"],
  ["Hydronic Return", "HEATING", "return"],
  ["H_Rücklauf", "HEATING", "return"],
  ["Heating Hot Water Supply", "HEATING", "supply"],
  ["Kaltwasser Vorlauf", "CHILLEDWATER", "supply"],
  ["S_Kaltwasser", "DOMESTICCOLDWATER", "supply"],
  ["Água Fria", "DOMESTICCOLDWATER", "supply"],
  ["Domestic Hot Water", "DOMESTICHOTWATER", undefined],
  ["Приточный воздух", "VENTILATION", "supply"],
  ["M - Exhaust Air - Toilet", "EXHAUST", "return"],
  ["Compressed Air", "COMPRESSEDAIR", "supply"],
])("%s is %s", (medium, kind, side) => {
  expect(meaningOfMedium(medium)).toMatchObject({ kind, side });
});
