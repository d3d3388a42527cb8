import { entityKeyOf, groupBy, isPresent, revisionKeyOf } from "../../base/index.js";
import { pointIn, roundedTo, Solid, surfacesOf, type Triangle, trianglesOf } from "../../model/index.js";
import type { Revision } from "../../store/index.js";
import type { ByKey } from "../byKey.js";
import { ranksIn, textsIn } from "../entityColumns.js";
import { bodiesIn, geometryBlob, shapeColumn } from "../geometry.js";
import type { ProjectView } from "../ProjectView.js";
import { type Room, Rooms, type Setting } from "./Rooms.js";

/** A storey less than this above a room's floor, in metres, is a half landing and not the next one up. */
const MIN_STOREY_HEIGHT = 1.5;

/** Where each entity is by the files alone, with floors in the project's axes. */
export async function loadSettings(view: ProjectView): Promise<ByKey<Setting>> {
  const { reader } = view;
  const [whereabouts, floorOf] = await Promise.all([view.whereabouts(), shapeColumn(reader, view.revisions, "floors")]);
  return (key) => {
    const own = whereabouts.locate(key, "storey");
    const height = own && floorOf(own);
    const floor = own && isPresent(height) ? height + view.axesOf(reader.revisionOf(own)).origin[2] : undefined;
    const [storey, building] = [whereabouts.placeAt(key, "storey"), whereabouts.placeAt(key, "building")];
    return { revision: revisionKeyOf(key), storey, building, floor };
  };
}

async function roomsOfRevision(view: ProjectView, revision: Revision, settingOf: ByKey<Setting>): Promise<Room[]> {
  const [{ reader }, axes] = [view, view.axesOf(revision)];
  const areas = await geometryBlob(reader, revision, "areas");
  const predefinedTypes = await textsIn(reader, revision, "predefinedType");
  const storeys = (await view.places()).keysOfKind("STOREY").filter((key) => revisionKeyOf(key) === revision.key);
  const storeysByBuilding = groupBy(storeys.map(settingOf), ({ building }) => building);
  const rooms: Room[] = [];
  for await (const bodies of bodiesIn(reader, revision, ["rooms"])) {
    for (const [ordinal, body] of bodies) {
      // A gross floor area is drawn as a space, and is no room.
      if (predefinedTypes[ordinal] === "GFA") continue;
      const key = entityKeyOf(revision.key, ordinal);
      const triangles = surfacesOf(body).flatMap(trianglesOf);
      const solid = new Solid(triangles.map((triangle) => triangle.map((point) => pointIn(axes, point)) as Triangle));
      const [, , bottom, , , top] = solid.box;
      const setting = settingOf(key);
      const above = (storeysByBuilding.get(setting.building) ?? []).flatMap(({ floor }) =>
        floor !== undefined && floor > bottom + MIN_STOREY_HEIGHT ? floor : [],
      );
      const size = roundedTo((areas[ordinal] ?? 0) * (top - bottom), 100);
      rooms.push({ ...setting, key, solid, size, nextFloor: above.length ? Math.min(...above) : undefined });
    }
  }
  const ranks = await ranksIn(reader, [revision]);
  return rooms.sort((a, b) => ranks.of(a.key) - ranks.of(b.key));
}

export async function loadRooms(view: ProjectView, settingOf: ByKey<Setting>): Promise<Rooms> {
  const meshed = view.revisions.filter((revision) => revision.geometry?.packs.rooms);
  return new Rooms((await Promise.all(meshed.map((revision) => roomsOfRevision(view, revision, settingOf)))).flat());
}
