import fc from "fast-check";
import { expect, it } from "vitest";
import { dominatorTree } from "../../src/network/graph/dominators.js";
import { buildFlowGraph } from "../../src/network/graph/FlowGraph.js";
import { trace } from "../../src/network/graph/trace.js";
import { pathTo, walk } from "../../src/network/graph/walk.js";

const NODES = 10;
const ALL = [...Array(NODES).keys()];
const node = fc.nat(NODES - 1);
// Self-links, parallel links and loops all occur.
const links = fc.array(fc.tuple(node, node, fc.nat(3).map(Boolean)), { maxLength: 22, size: "max" });
const someNodes = fc.uniqueArray(node, { maxLength: 4 });

const graphOf = (list) =>
  buildFlowGraph(
    NODES,
    ...[0, 1].map((end) => Int32Array.from(list, (link) => link[end])),
    Uint8Array.from(list, (link) => link[2]),
  );
const maskOf = (nodes) => Uint8Array.from(ALL, (each) => nodes.includes(each));

/** Relaxes every link until nothing changes. */
function bruteDepths(list, starts, { direction, crossUncertain = true, avoided = [], stops = [] }) {
  const arcs = list.flatMap(([a, b, directed]) =>
    direction === "CONNECTED" || (!directed && crossUncertain)
      ? [
          [a, b],
          [b, a],
        ]
      : !directed
        ? []
        : [direction === "DOWNSTREAM" ? [a, b] : [b, a]],
  );
  const depths = ALL.map((each) => (starts.includes(each) ? 0 : Infinity));
  for (const _ of ALL)
    for (const [a, b] of arcs)
      if (!avoided.includes(b) && (!stops.includes(a) || starts.includes(a)))
        depths[b] = Math.min(depths[b], depths[a] + 1);
  return depths;
}

it("a trace agrees with brute force on depths, order, certainty and truncation", () => {
  const direction = fc.constantFrom("DOWNSTREAM", "UPSTREAM", "CONNECTED");
  fc.assert(
    fc.property(
      links,
      node,
      fc.record({
        direction,
        crossUncertain: fc.boolean(),
        avoided: someNodes,
        stops: someNodes,
        maxDepth: fc.nat(NODES),
      }),
      (list, start, rules) => {
        const found = trace(graphOf(list), [start], {
          ...rules,
          avoided: maskOf(rules.avoided),
          stops: maskOf(rules.stops),
        });
        const [depths, sure] = [
          bruteDepths(list, [start], rules),
          bruteDepths(list, [start], { ...rules, crossUncertain: false }),
        ];
        const reached = ALL.filter((each) => each !== start && depths[each] <= rules.maxDepth).sort(
          (a, b) => depths[a] - depths[b],
        );
        expect([...found.steps].map((each) => [each, found.depthOf(each), found.isCertain(each)])).toEqual(
          reached.map((each) => [each, depths[each], sure[each] <= rules.maxDepth]),
        );
        expect(found.truncated).toBe(depths.includes(rules.maxDepth + 1));
        expect(new Set(found.links).size).toBe(found.links.length);
      },
    ),
    { numRuns: 1000 },
  );
});

it("downstream and upstream mirror each other, along a shortest path", () => {
  fc.assert(
    fc.property(links, node, node, fc.boolean(), (list, a, b, crossUncertain) => {
      const graph = graphOf(list);
      const [down, up] = [
        pathTo(graph, walk(graph, [a], { direction: "DOWNSTREAM", crossUncertain }), b),
        pathTo(graph, walk(graph, [b], { direction: "UPSTREAM", crossUncertain }), a),
      ];
      expect(down?.links.length).toBe(up?.links.length);
      for (const [i, link] of down?.links.entries() ?? [])
        expect(list[link].slice(0, 2).sort()).toEqual(down.nodes.slice(i, i + 2).sort());
    }),
    { numRuns: 1000 },
  );
});

it("a vertex dominates just those that are cut off without it", () => {
  fc.assert(
    fc.property(links, (list) => {
      const arcs = list.map(([a, b]) => [a, b, true]);
      const reach = (avoided) =>
        bruteDepths(arcs, [0], { direction: "DOWNSTREAM", avoided }).map((depth) => depth < Infinity);
      const { positions, ends } = dominatorTree(NODES, ...[0, 1].map((end) => arcs.map((arc) => arc[end])));
      const all = reach([]);
      expect([...positions].map((position) => position >= 0)).toEqual(all);
      for (const gone of ALL.filter((each) => each && all[each])) {
        const beneath = ALL.filter((each) => positions[each] >= positions[gone] && positions[each] < ends[gone]);
        expect(beneath).toEqual(ALL.filter((each) => all[each] && !reach([gone])[each]));
      }
    }),
    { numRuns: 2000 },
  );
});
