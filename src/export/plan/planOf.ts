import { type EntityKey, groupBy, keyBeside, ordinalOf } from "../../base/index.js";
import type { ProjectView, Reader } from "../../building/index.js";
import { geometryBlob, inIdOrder, kindsIn, shapeColumn, shapeRolesIn, viewFrom } from "../../building/index.js";
import type { Axes, Outline, ShapeRole } from "../../model/index.js";
import { boxOfOutlines, cornersOf, isEquipmentRole, pointIn, roundedTo, SAME_AXES } from "../../model/index.js";
import { selectAmong, selectionOf } from "../../search/index.js";
import type { Entity } from "../../store/index.js";
import { entityBatches } from "../entityBatches.js";

export interface PlanFeature {
  id: string;
  globalId: string;
  name: string | null;
  ifcClass: string;
  role: "space" | "structure" | "equipment";
  shape: ShapeRole;
  outline: Outline;
  /** Of a space. */
  longName?: string;
  area?: number;
}

/** In metres, in the axes of the storey's own model. */
export interface Plan {
  title: string;
  features: PlanFeature[];
}

interface Drawn {
  key: EntityKey;
  role: PlanFeature["role"];
  outline: Outline;
}

/** In metres. */
const MAX_OVERHANG = 2;

const outlineIn = (axes: Axes, outline: Outline): Outline =>
  axes === SAME_AXES
    ? outline
    : outline.map((polygon) =>
        polygon.map((ring) =>
          cornersOf(ring).flatMap(([x, y]) =>
            pointIn(axes, [x, y, 0])
              .slice(0, 2)
              .map((value) => roundedTo(value, 1000)),
          ),
        ),
      );

async function cutsThrough(reader: Reader, storey: EntityKey): Promise<Drawn[]> {
  const cuts = await geometryBlob(reader, reader.revisionOf(storey), "cuts");
  return cuts
    .filter((cut) => cut.storey === ordinalOf(storey))
    .map(({ ordinal, outline }) => ({ key: keyBeside(storey, ordinal), role: "structure", outline }));
}

/** Roads, trees and the ground come as proxies too. They reach well beyond the rooms and walls, as no plant does. */
function landscapeTest(building: Drawn[]): (drawn: Drawn) => boolean {
  const [x0, y0, , x1, y1] = boxOfOutlines(building.map(({ outline }) => outline));
  return ({ outline }) => {
    const [left, bottom, , right, top] = boxOfOutlines([outline]);
    return building.length > 0 && Math.max(x0 - left, y0 - bottom, right - x1, top - y1) > MAX_OVERHANG;
  };
}

/** What is on the storey in any model, and what stands in one of its rooms whichever storey its own file names. */
async function drawnOn(
  reader: Reader,
  view: ProjectView,
  storey: EntityKey,
  selector: string | undefined,
): Promise<Drawn[]> {
  const whereabouts = await view.whereabouts();
  const { places } = whereabouts;
  const [footprintOf, roleOf, kindOf] = await Promise.all([
    shapeColumn(reader, view.revisions, "footprints"),
    shapeRolesIn(reader, view.revisions),
    kindsIn(reader, view.revisions),
  ]);
  const spaces = (await inIdOrder(reader, places.inside([storey], true))).filter(
    (key) => places.kindOf(key) === "SPACE",
  );
  const contents = (await inIdOrder(reader, new Set(await view.contentsOf([storey, ...spaces])))).filter(
    (key) => kindOf(key) === "Element",
  );
  const equipment = selector
    ? await selectAmong(reader, view, contents, selectionOf(reader, { selector }), {})
    : contents.filter((key) => isEquipmentRole(roleOf(key)));
  const byFootprint = (keys: readonly EntityKey[], role: Drawn["role"]) =>
    keys.flatMap((key): Drawn[] => {
      const outline = footprintOf(key);
      return outline?.length ? [{ key, role, outline }] : [];
    });
  const own = reader.revisionOf(storey);
  const inOwnAxes = (drawn: Drawn) => ({
    ...drawn,
    outline: outlineIn(view.axesBetween(reader.revisionOf(drawn.key), own), drawn.outline),
  });
  const cuts = await Promise.all(places.copiesOf(storey).map((copy) => cutsThrough(reader, copy)));
  const stairs = contents.filter((key) => roleOf(key) === "stair");
  const building = [...byFootprint(spaces, "space"), ...byFootprint(stairs, "structure"), ...cuts.flat()].map(
    inOwnAxes,
  );
  const isLandscape = landscapeTest(building);
  const standing = byFootprint(equipment, "equipment").map(inOwnAxes);
  const all = [
    ...(selector ? standing : standing.filter((each) => roleOf(each.key) !== "proxy" || !isLandscape(each))),
    ...building,
  ];
  // A place or an element that several models draw is drawn once.
  const standInFor = ({ key }: Drawn) => places.placeOf(whereabouts.copiesOf(key)[0] ?? key);
  return [...groupBy(all, standInFor).values()].map(([first]) => first as Drawn);
}

export async function planOf(reader: Reader, storey: Entity, selector?: string): Promise<Plan> {
  const view = viewFrom(reader, storey.key);
  const drawn = await drawnOn(reader, view, storey.key, selector);
  const [roleOf, areaOf] = await Promise.all([
    shapeRolesIn(reader, view.revisions),
    shapeColumn(reader, view.revisions, "areas"),
  ]);
  const features: PlanFeature[] = [];
  for await (const entities of entityBatches(
    reader,
    drawn.map(({ key }) => key),
  )) {
    for (const entity of entities) {
      const { key, globalId, name = null, longName, ifcClass } = entity;
      const { role, outline } = drawn[features.length] as Drawn;
      const area = areaOf(key);
      const ofSpace = area === null ? {} : { longName, area: roundedTo(area, 100) };
      features.push({
        id: reader.idOf(entity),
        globalId,
        name,
        ifcClass,
        role,
        shape: roleOf(key),
        outline,
        ...ofSpace,
      });
    }
  }
  return { title: storey.name ?? storey.longName ?? "Storey", features };
}
