import { type EntityKey, unique } from "../../base/index.js";
import type { Axes, Box, Point, ShapeRole } from "../../model/index.js";
import { boxAt, boxOfPoints, centreOf, gapBetween, isEquipmentRole, pointIn } from "../../model/index.js";
import { type Room, type Rooms, roomBeside, roomHolding, roomUnder, type Setting } from "./Rooms.js";

/** How often a probe is tested along its way, in metres. */
const [RUN_STEP, DOORWAY_STEP] = [0.25, 0.1];
const MAX_STEPS = 400;

/** Walls, slabs and other structure stand between rooms, not in them. */
export const standsInRoom = (role: ShapeRole): boolean =>
  isEquipmentRole(role) || role === "doorway" || role === "finish";

function pointsAlong(from: Point, to: Point, step: number): Point[] {
  const count = Math.min(MAX_STEPS, Math.ceil(gapBetween(boxAt(from), boxAt(to)) / step) || 1);
  const [[x0, y0, z0], [x1, y1, z1]] = [from, to];
  return Array.from({ length: count + 1 }, (_, n) => [
    x0 + ((x1 - x0) * n) / count,
    y0 + ((y1 - y0) * n) / count,
    z0 + ((z1 - z0) * n) / count,
  ]);
}

function linesOf(probes: number[], axes: Axes): [Point, Point][] {
  const pointFrom = (at: number) => pointIn(axes, probes.slice(at, at + 3) as Point);
  return Array.from({ length: probes.length / 6 }, (_, n) => [pointFrom(6 * n), pointFrom(6 * n + 3)]);
}

function roomsPassed(rooms: Rooms, lines: [Point, Point][], setting: Setting): Room[] {
  const passed = new Set<Room>();
  const near = rooms.around(boxOfPoints(lines.flat(2)), setting);
  for (const line of lines) {
    const [x0, y0, , x1, y1] = boxOfPoints(line.flat());
    const crossed = near.filter(({ solid: { box } }) => x1 >= box[0] && x0 <= box[3] && y1 >= box[1] && y0 <= box[4]);
    for (const point of crossed.every((room) => passed.has(room)) ? [] : pointsAlong(...line, RUN_STEP)) {
      const room = roomUnder(crossed, point, setting);
      if (room) passed.add(room);
    }
  }
  return [...passed];
}

/** The first two that are met from its middle outwards. */
function roomsJoined(rooms: Rooms, line: [Point, Point], setting: Setting): Room[] {
  const near = rooms.around(boxOfPoints(line.flat()), setting);
  const points = pointsAlong(...line, DOORWAY_STEP);
  const offCentre = (index: number) => Math.abs(2 * index - points.length + 1);
  const outwards = [...points.keys()].sort((a, b) => offCentre(a) - offCentre(b));
  return unique(outwards.flatMap((index) => roomHolding(near, points[index] as Point, setting) ?? [])).slice(0, 2);
}

export interface ShapedElement {
  role: ShapeRole;
  box: Box;
  probes: number[] | null;
  axes: Axes;
  setting: Setting;
}

export function roomByShape(rooms: Rooms, { box, axes, setting }: ShapedElement): EntityKey | undefined {
  const centre = pointIn(axes, centreOf(box));
  const near = rooms.around(boxAt(centre), setting);
  const holding = roomHolding(near, centre, setting);
  return (holding === undefined ? roomBeside(near, centre, setting) : holding)?.key;
}

/** The rooms that a run passes through or over, or that a door or a window joins. */
export function spacesByShape(rooms: Rooms, { role, probes, axes, setting }: ShapedElement): EntityKey[] {
  const lines = linesOf(probes ?? [], axes);
  if (!lines[0]) return [];
  return (role === "doorway" ? roomsJoined(rooms, lines[0], setting) : roomsPassed(rooms, lines, setting)).map(
    ({ key }) => key,
  );
}
