import { once } from "../../base/index.js";
import {
  type Body,
  type Box,
  boxAround,
  boxOfPoints,
  cornersOf,
  type Outline,
  type Point,
  roundedTo,
  type ShapeFacts,
  type ShapeRole,
  type Surface,
  surfacesOf,
} from "../../model/index.js";
import { cutAt } from "./cutAt.js";
import type { Engine } from "./Engine.js";
import type { Floors } from "./Floors.js";
import { footprintOf, shadowOf } from "./footprints.js";
import { hullOf } from "./hullOf.js";
import { probeAcross, probesAlong } from "./probes.js";
import type { ShapeEntry, Wanted } from "./writeShapeFile.js";

/** An entity whose shape is to be made. `storey` and `building` are ordinals. */
export interface ShapeJob extends Wanted {
  ordinal: number;
  role: ShapeRole;
  storey?: number;
  building?: number;
  elevation?: number;
}

export interface Shape {
  facts: ShapeFacts;
  /** With its openings cut out. */
  body?: Body;
}

/** Nothing on Earth is further from its origin, in metres; a body that is has been misread. */
const MAX_REACH = 1e9;

const boxOfSurfaces = (surfaces: Surface[]) => boxAround(surfaces.map(({ points }) => boxOfPoints(points)));

/** A door or a window is drawn as one shape across its opening, not as each bar of its frame. */
function symbolFor(cut: Outline): Outline {
  const hull = hullOf(cut.flat().map((ring) => cornersOf(ring).flatMap(([x, y]) => [x, y, 0])));
  return hull.length < 6 ? [] : [[hull]];
}

/** Storeys and rooms need no `floors`. `uncut` leaves out the openings, where the engine has failed on them. */
export function shapeOf(
  engine: Engine,
  job: ShapeJob,
  entry: ShapeEntry,
  floors: Floors | undefined,
  uncut: boolean,
): Shape {
  const origin = entry.placement === undefined ? undefined : engine.originOf(entry.placement);
  const facts: ShapeFacts = {
    ordinal: job.ordinal,
    origin: origin?.map((value) => roundedTo(value, 1e9)) as Point | undefined,
    fault: entry.fault,
  };
  if (entry.body === undefined) return { facts };
  const whole = engine.bodyOf(entry.body);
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
  facts.footprint = footprintOf(surfaces, box);
  if (job.role === "run") facts.probes = probesAlong(surfaces, box);
  if (job.role === "doorway") facts.probes = probeAcross(surfaces, box);
  if (job.role === "wall" || job.role === "doorway") {
    // Storeys of one level share a cut.
    const cut = once((height: number) => {
      const outline = cutAt(body === whole ? surfaces : surfacesOf(body), box, height);
      return job.role === "doorway" ? symbolFor(outline) : outline;
    });
    facts.cuts = floors?.cutsThrough(job, box).map(([storey, height]) => [storey, cut(height)]);
  }
  return { facts, body };
}
