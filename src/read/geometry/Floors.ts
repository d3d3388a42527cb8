import { groupBy, medianOf } from "../../base/index.js";
import type { Box, ShapeFacts } from "../../model/index.js";
import type { ShapeJob } from "./writeShapeFile.js";

/** Above a floor, in metres: through doors and windows, and over most furniture. */
const CUT_HEIGHT = 1.2;

/** Where the plans of a model's storeys are cut. */
export class Floors {
  private readonly byBuilding: Map<number | undefined, ShapeJob[]>;
  private readonly floors = new Map<number, number>();

  /** Given the storeys and the rooms, each with what is known of its shape. */
  constructor(places: readonly (readonly [ShapeJob, ShapeFacts])[]) {
    const storeys = places.filter(([{ role }]) => role === "storey");
    const roomsByStorey = groupBy(
      places.filter(([{ role }, { box }]) => role === "room" && box),
      ([{ storey }]) => storey,
    );
    // Some exporters place every storey at the origin, and give only its elevation.
    const areStacked = new Set(storeys.map(([, { origin }]) => origin?.[2])).size > 1 || storeys.length === 1;
    for (const [{ ordinal, elevation = 0 }, { origin }] of storeys) {
      const bottoms = roomsByStorey.get(ordinal)?.map(([, { box }]) => box?.[2] as number) ?? [];
      const placed = origin && areStacked ? origin[2] : (origin?.[2] ?? 0) + elevation;
      this.floors.set(ordinal, medianOf(bottoms) ?? placed);
    }
    this.byBuilding = groupBy(
      storeys.map(([job]) => job),
      ({ building }) => building,
    );
  }

  /** Where its rooms stand, else where it is placed. */
  get facts(): ShapeFacts[] {
    return [...this.floors].map(([ordinal, floor]) => ({ ordinal, floor }));
  }

  /** A wall may rise through several storeys of its building. */
  cutsThrough({ building }: ShapeJob, [, , bottom, , , top]: Box): [storey: number, height: number][] {
    return (this.byBuilding.get(building) ?? [])
      .map(({ ordinal }): [number, number] => [ordinal, (this.floors.get(ordinal) as number) + CUT_HEIGHT])
      .filter(([, height]) => bottom < height && height < top);
  }
}
