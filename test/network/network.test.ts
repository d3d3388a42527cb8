import fc from "fast-check";
import { expect, it } from "vitest";
import { enclose } from "../../src/network/graph/enclose.js";
import { Flood } from "../../src/network/graph/Flood.js";
import { buildFlowGraph } from "../../src/network/graph/FlowGraph.js";
import { trace } from "../../src/network/graph/trace.js";
import { pathTo, walk } from "../../src/network/graph/walk.js";
import { loseService } from "../../src/network/services/loseService.js";
import { mapServices } from "../../src/network/services/mapServices.js";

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

it("with `close` taken out no way leads out of `enclosed`, and what is lost has no source left in some carrier", () => {
  const carriers = fc.array(fc.constantFrom("PIPE", "CABLE"), { minLength: 22, maxLength: 22 });
  fc.assert(
    fc.property(links, carriers, node, someNodes, someNodes, (list, carrierOf, element, isolators, sources) => {
      const graph = graphOf(list);
      const flood = new Flood(graph);
      const { close, enclosed } = enclose(flood, [element], maskOf(isolators), {});
      const reach = (among, starts, direction, avoided = []) =>
        ALL.filter((each) => bruteDepths(among, starts, { direction, avoided })[each] < Infinity);
      expect(reach(list, [element], "CONNECTED", close)).toEqual(enclosed);
      expect(isolators).toEqual(expect.arrayContaining(close));

      const out = [...close, ...enclosed];
      const isLostIn = (carrier, each) => {
        const among = list.filter((_, link) => carrierOf[link] === carrier);
        const left = sources.filter((source) => !out.includes(source));
        return (
          reach(among, sources, "DOWNSTREAM").includes(each) && !reach(among, left, "DOWNSTREAM", out).includes(each)
        );
      };
      const facts = {
        graph,
        roleOf: () => ({ duty: "none" }),
        portCarrierOf: (link) => carrierOf[link],
        meaningOf() {},
        openPorts: new Map(),
      };
      const outage = { nodes: out, circuits: [], sources: maskOf(sources) };
      expect(loseService(flood, mapServices(facts, false), outage).nodes).toEqual(
        ALL.filter((each) => !out.includes(each) && (isLostIn("PIPE", each) || isLostIn("CABLE", each))),
      );
    }),
    { numRuns: 1000 },
  );
});
