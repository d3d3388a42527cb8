import { once } from "../../base/index.js";
import type { Body, Box, Point, ShapeFacts, Surface } from "../../model/index.js";
import { boxAround, boxOfPoints, isEquipmentRole, roundedTo, surfacesOf } from "../../model/index.js";
import { cutAt, symbolAt } from "./cutAt.js";
import type { Engine } from "./Engine.js";
import type { Floors } from "./Floors.js";
import { footprintOf, shadowOf } from "./footprints.js";
import { hullOf, outlineOfHull } from "./hullOf.js";
import { probeAcross, probesAlong } from "./probes.js";
import type { ShapeEntry, ShapeJob } from "./writeShapeFile.js";

export interface Shape {
  facts: ShapeFacts;
  /** With its openings cut out. */
  body?: Body;
}

/** Nothing on Earth is further from its origin, in metres; a body that is has been misread. */
const MAX_REACH = 1e9;

const boxOfSurfaces = (surfaces: Surface[]) => boxAround(surfaces.map(({ points }) => boxOfPoints(points)));

/** Storeys and rooms need no `floors`. `uncut` leaves out the openings, where the engine has failed on them. */
export function shapeOf(
  engine: Engine,
  job: ShapeJob,
  entry: ShapeEntry,
  floors: Floors | undefined,
  uncut: boolean,
): Shape {
  const placement = entry.placement === undefined ? undefined : engine.placementOf(entry.placement);
  const origin = placement?.slice(9).map((value) => roundedTo(value, 1e9)) as Point | undefined;
  const facts: ShapeFacts = { ordinal: job.ordinal, origin, fault: entry.fault };
  if (entry.body === undefined) return { facts };
  const whole =
    entry.pattern && placement
      ? engine.patternedBodyOf(entry.body, entry.pattern, placement)
      : engine.bodyOf(entry.body);
  const surfaces = surfacesOf(whole);
  const box = boxOfSurfaces(surfaces);
  if (!box.every((value) => Math.abs(value) < MAX_REACH))
    return { facts: { ...facts, fault: "the engine made no surface of it" } };
  facts.box = box.map((value) => roundedTo(value, 10_000)) as Box;
  const opened = entry.openedBody === undefined || uncut ? whole : engine.bodyOf(entry.openedBody, true);
  const body = opened.length ? opened : whole;
  if (job.role === "room") {
    const { outline, area } = shadowOf(surfaces, box);
    return { facts: { ...facts, footprint: outline, area: roundedTo(area, 1e6) }, body };
  }
  const hull = hullOf(surfaces.map(({ points }) => points));
  facts.footprint =
    isEquipmentRole(job.role) || job.role === "stair" ? footprintOf(surfaces, hull, box) : outlineOfHull(hull);
  if (job.role === "run") facts.probes = probesAlong(surfaces, box);
  if (job.role === "doorway") facts.probes = probeAcross(hull, box);
  if (job.role === "wall" || job.role === "doorway") {
    // Storeys of one level share a cut.
    const cut = once((height: number) =>
      (job.role === "wall" ? cutAt : symbolAt)(body === whole ? surfaces : surfacesOf(body), height, box),
    );
    facts.cuts = floors?.cutsThrough(job, box).map(([storey, height]) => [storey, cut(height)]);
  }
  return { facts, body };
}
