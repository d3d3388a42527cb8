import { expect, it } from "vitest";
import { foldRuns } from "../../web/diagram/foldRuns.js";

/** Capitals are equipment; `>` is flow, `?` an uncertain link. */
function folded(links) {
  const lines = links.split(" ").map(([from, sign, to]) => ({ from, to, kind: sign === ">" ? "flow" : "uncertain" }));
  const boxes = [...new Set(links.match(/\w/g))].map((id) => ({ id }));
  return foldRuns({ boxes, lines }, ({ id }) => id === id.toLowerCase()).lines.map(({ from, to, kind, label }) =>
    [from, kind, to, label].join(" ").trim(),
  );
}

it("folds a run into one line", () => expect(folded("b>B A>a a>b")).toEqual(["A flow B 2 pieces"]));
it("keeps the doubt of any link in a run", () => expect(folded("A>a a?b b>B")).toEqual(["A uncertain B 2 pieces"]));
it("folds a branching run into a junction, and a dead end into nothing", () =>
  expect(folded("A>a a>B a>C C>c")).toEqual(["A flow run a", "run a flow B", "run a flow C"]));
