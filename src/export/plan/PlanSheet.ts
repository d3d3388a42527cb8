import type { Box, Outline, Ring } from "../../model/index.js";
import { boxOfOutlines, cornersOf, gapBetween, roundedTo } from "../../model/index.js";
import type { PlanFeature } from "./planOf.js";

/** A3 lying, less its margins and the title below, in millimetres. */
const [PAPER_WIDTH, PAPER_HEIGHT] = [380, 240];
const SCALES = [20, 50, 100, 200, 250, 500];
const [MARGIN_MM, FOOT_MM, MIN_WIDTH_MM] = [8, 14, 150];
/** Equipment further from the building than this, in metres, is a stray that would shrink the plan to a dot. */
const MAX_OUTLYING = 30;

const boxOfFeatures = (features: PlanFeature[]) => boxOfOutlines(features.map(({ outline }) => outline));

function boundsOf(features: PlanFeature[]): Box {
  if (!features.length) return [0, 0, 0, 10, 5, 0];
  const building = features.filter(({ role }) => role !== "equipment");
  if (!building.length) return boxOfFeatures(features);
  const core = boxOfFeatures(building);
  return boxOfFeatures(features.filter((feature) => gapBetween(boxOfFeatures([feature]), core) <= MAX_OUTLYING));
}

/** Lays a plan on paper at a usual scale. Its own units are centimetres of the building, from the top left corner. */
export class PlanSheet {
  /** 100 for 1:100. */
  readonly scale: number;
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  private readonly left: number;
  private readonly top: number;

  constructor(features: PlanFeature[]) {
    const [x0, y0, , x1, y1] = boundsOf(features);
    const [long = 0, short = 0] = [x1 - x0, y1 - y0].sort((a, b) => b - a);
    const needed = 1000 * Math.max(long / PAPER_WIDTH, short / PAPER_HEIGHT);
    this.scale = SCALES.find((scale) => scale >= needed) ?? 1000 * Math.ceil(needed / 1000);
    this.margin = this.onPaper(MARGIN_MM);
    this.width = Math.ceil(Math.max(100 * (x1 - x0) + 2 * this.margin, this.onPaper(MIN_WIDTH_MM)));
    this.height = Math.ceil(100 * (y1 - y0) + 2 * this.margin + this.onPaper(FOOT_MM));
    [this.left, this.top] = [x0, y1];
  }

  /** The length that prints as so many millimetres. */
  onPaper(millimetres: number): number {
    return roundedTo((millimetres * this.scale) / 10, 100);
  }

  millimetresOf(length: number): number {
    return roundedTo((10 * length) / this.scale, 10);
  }

  pointOf(x: number, y: number): [number, number] {
    return [100 * (x - this.left) + this.margin, 100 * (this.top - y) + this.margin];
  }

  /** Each corner from the one before, which is shorter. */
  pathOf(outline: Outline): string {
    const steps = this.scale < 200 ? 10 : 1;
    const ringPath = (ring: Ring) => {
      const corners = cornersOf(ring).map(([x, y]) => this.pointOf(x, y).map((value) => roundedTo(value, steps)));
      const moves = corners.map((corner, index) =>
        corner.map((value, axis) => roundedTo(value - (corners[index - 1]?.[axis] ?? 0), steps)).join(" "),
      );
      return `M${moves[0]}l${moves.slice(1).join(" ")}z`.replaceAll(" -", "-");
    };
    return outline.flat().map(ringPath).join("");
  }
}
