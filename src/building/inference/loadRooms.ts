import { entityKeyOf, groupBy, revisionKeyOf } from "../../base/index.js";
import { type Axes, pointIn, roundedTo, Solid, surfacesOf, type Triangle, trianglesOf } from "../../model/index.js";
import type { Revision } from "../../store/index.js";
import type { ByKey } from "../columns.js";
import { type AxesOf, bodiesIn, geometryBlob, shapeColumn, storedGeometryOf } from "../geometry.js";
import type { Places } from "../Places.js";
import type { ProjectView } from "../ProjectView.js";
import type { Reader } from "../Reader.js";
import { shownTexts } from "../shownColumns.js";
import { type Room, Rooms, type Setting } from "./Rooms.js";

/** A storey less than this above a room's floor, in metres, is a half landing and not the next one up. */
const MIN_STOREY_HEIGHT = 1.5;

/** Where each entity is by the files alone, with floors in the project's axes. */
export async function loadSettings(reader: Reader, view: ProjectView, axesOf: AxesOf): Promise<ByKey<Setting>> {
  const [whereabouts, floorOf] = await Promise.all([view.whereabouts(), shapeColumn(reader, view.revisions, "floors")]);
  const { places } = whereabouts;
  return (key) => {
    const [storey, building] = [whereabouts.locate(key, "storey"), whereabouts.locate(key, "building")];
    const floor = storey && floorOf(storey);
    const lift = storey ? axesOf(reader.revisionOf(storey)).origin[2] : 0;
    return {
      revision: revisionKeyOf(key),
      storey: storey && places.placeOf(storey),
      building: building && places.placeOf(building),
      floor: typeof floor === "number" ? floor + lift : undefined,
    };
  };
}

async function roomsOfRevision(
  reader: Reader,
  revision: Revision,
  places: Places,
  settingOf: ByKey<Setting>,
  axes: Axes,
): Promise<Room[]> {
  const [areas, predefinedTypes] = await Promise.all([
    geometryBlob(reader, revision, "areas"),
    shownTexts(reader, revision, "predefinedType"),
  ]);
  const storeys = places.keys().filter((key) => revisionKeyOf(key) === revision.key && places.kindOf(key) === "STOREY");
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
  return rooms.sort((a, b) => a.key - b.key);
}

export async function loadRooms(
  reader: Reader,
  view: ProjectView,
  settingOf: ByKey<Setting>,
  axesOf: AxesOf,
): Promise<Rooms> {
  const places = await view.places();
  const meshed = view.revisions.filter((revision) => storedGeometryOf(revision)?.packs.rooms);
  return new Rooms(
    (
      await Promise.all(
        meshed.map((revision) => roomsOfRevision(reader, revision, places, settingOf, axesOf(revision))),
      )
    ).flat(),
  );
}
