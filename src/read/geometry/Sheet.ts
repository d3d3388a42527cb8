import type { Path64, Paths64, PolyPath64 } from "clipper2-ts";
import { booleanOpWithPolyTree, Clipper, ClipType, FillRule, PolyTree64, simplifyPaths } from "clipper2-ts";
import { isPresent } from "../../base/index.js";
import { type Box, type Outline, type Ring, roundedTo } from "../../model/index.js";

/** Clipper works in whole numbers; these are tenths of a millimetre. */
const STEPS_PER_METRE = 10_000;
/** A corner that stands out by less is not worth drawing. */
const DRAWN_STEPS = 40;

/** Outlines near one point, on a grid that stays fine at map coordinates. */
export class Sheet {
  private readonly x: number;
  private readonly y: number;

  constructor([x, y]: Box) {
    [this.x, this.y] = [Math.round(x), Math.round(y)];
  }

  gridPoint(x: number, y: number) {
    return { x: Math.round((x - this.x) * STEPS_PER_METRE), y: Math.round((y - this.y) * STEPS_PER_METRE) };
  }

  /** What any of some anticlockwise paths covers. The area is exact, and the outline is thinned for drawing. */
  union(paths: Paths64): { outline: Outline; area: number } {
    const tree = new PolyTree64();
    booleanOpWithPolyTree(ClipType.Union, paths, null, tree, FillRule.NonZero);
    const childrenOf = (node: PolyPath64) => Array.from({ length: node.count }, (_, index) => node.child(index));
    const outline: Outline = [];
    const edges = childrenOf(tree);
    for (const edge of edges) {
      const holes = childrenOf(edge);
      const [outer, ...inner] = [edge, ...holes].map(({ poly }) => this.ringOf(poly ?? []));
      if (outer) outline.push([outer, ...inner.filter(isPresent)]);
      // What stands in a hole is a polygon of its own.
      for (const hole of holes) edges.push(...childrenOf(hole));
    }
    return { outline, area: tree.area() / STEPS_PER_METRE ** 2 };
  }

  /** Of paths that do not touch each other, whichever way they run. */
  outlineOfSeparate(paths: Paths64): Outline {
    const rings = paths.map((path) => this.ringOf(Clipper.area(path) > 0 ? path : path.toReversed()));
    return rings.filter(isPresent).map((ring) => [ring]);
  }

  private ringOf(path: Path64): Ring | undefined {
    const [thinned = []] = simplifyPaths([path], DRAWN_STEPS, true);
    if (thinned.length < 3 || Math.abs(Clipper.area(thinned)) < DRAWN_STEPS ** 2) return undefined;
    return thinned
      .flatMap(({ x, y }) => [this.x + x / STEPS_PER_METRE, this.y + y / STEPS_PER_METRE])
      .map((value) => roundedTo(value, 1000));
  }
}
