import { type EntityKey, groupBy, unique } from "../../base/index.js";
import type { Axes, FactBasis } from "../../model/index.js";
import { classEntriesIn, keysOfRevision, ranksIn, shapeRolesIn } from "../entityColumns.js";
import type { ElementRooms, FoundPlace, FoundRooms } from "../foundRooms.js";
import { shapeColumn } from "../geometry.js";
import { wholesIn } from "../linkColumns.js";
import type { ProjectView } from "../ProjectView.js";
import { isInstalled } from "../record/index.js";
import { loadRooms, loadSettings } from "./loadRooms.js";
import { loadNumberedRooms } from "./numberedRooms.js";
import { roomByShape, spacesByShape, standsInRoom } from "./roomsByShape.js";
import { statedSpacesIn } from "./statedSpaces.js";

const placeBy = (location: EntityKey | undefined, basis: FactBasis): FoundPlace | undefined =>
  location === undefined ? undefined : { location, basis };

/**
 * Each element's room, where its container is in none: the one space that its file ties it to; else by its shape; else
 * by a room number; else its whole's. `view` must hold no rooms that were found earlier.
 */
export async function findRooms(view: ProjectView): Promise<FoundRooms> {
  const { reader, revisions } = view;
  const found = new Map<EntityKey, ElementRooms>();
  const whereabouts = await view.whereabouts();
  const { places } = whereabouts;
  if (!places.keysOfKind("SPACE").length) return found;
  const ranks = await ranksIn(reader, revisions);
  const settingOf = await loadSettings(view);
  const [rooms, numberedRoomOf, classOf, roleOf, boxOf, probesOf] = await Promise.all([
    loadRooms(view, settingOf),
    loadNumberedRooms(view, settingOf),
    classEntriesIn(reader, revisions),
    shapeRolesIn(reader, revisions),
    shapeColumn(reader, revisions, "boxes"),
    shapeColumn(reader, revisions, "probes"),
  ]);

  function roomsOf(key: EntityKey, stated: EntityKey[], axes: Axes): ElementRooms {
    const [role, box] = [roleOf(key), boxOf(key)];
    const shaped =
      box && standsInRoom(role) ? { role, box, axes, probes: probesOf(key), setting: settingOf(key) } : undefined;
    // Where the file names both sides of a door, geometry has nothing to add.
    const isTold = role === "doorway" && stated.length > 1;
    const spaces = unique([...stated, ...(shaped && !isTold ? spacesByShape(rooms, shaped) : [])]);
    if (whereabouts.locate(key, "space") !== undefined) return { spaces };
    if (stated.length === 1) return { room: placeBy(stated[0], "FILE"), spaces };
    const byShape = shaped && roomByShape(rooms, shaped);
    if (byShape === undefined) return { room: placeBy(numberedRoomOf(key), "PROPERTIES"), spaces };
    // Geometry never contradicts the room that another model states for the same element.
    const [ofCopy] = whereabouts.copiesOf(key).flatMap((copy) => whereabouts.locate(copy, "space") ?? []);
    return { room: placeBy(ofCopy, "FILE") ?? placeBy(byShape, "GEOMETRY"), spaces };
  }

  for (const revision of revisions) {
    const [stated, wholeOf] = await Promise.all([statedSpacesIn(reader, revision, places), wholesIn(reader, revision)]);
    const bodiless: EntityKey[] = [];
    for (const key of await keysOfRevision(reader, revision)) {
      if (!isInstalled(classOf(key))) continue;
      const { room, spaces } = roomsOf(key, stated.get(key) ?? [], view.axesOf(revision));
      const space = room?.location ?? whereabouts.locate(key, "space");
      const others = ranks.sorted(spaces.filter((other) => other !== space));
      if (room || others.length) found.set(key, { room, spaces: others });
      if (space === undefined && !boxOf(key)) bodiless.push(key);
    }
    followWholes(found, groupBy(bodiless, wholeOf));
  }
  return found;
}

/** A part with no body of its own, such as the fan in an air handler, is where its whole is. */
function followWholes(found: Map<EntityKey, ElementRooms>, partsOf: Map<EntityKey | undefined, EntityKey[]>): void {
  const wholes = [...partsOf.keys()].filter((whole) => whole !== undefined && found.get(whole)?.room) as EntityKey[];
  for (const whole of wholes) {
    for (const part of partsOf.get(whole) ?? []) {
      found.set(part, { room: found.get(whole)?.room, spaces: found.get(part)?.spaces ?? [] });
      wholes.push(part);
    }
  }
}
