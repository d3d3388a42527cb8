import { type EntityKey, groupBy, isPresent, keyBeside, ordinalOf, unique } from "../../base/index.js";
import type { Axes, FactBasis } from "../../model/index.js";
import { type ByKey, keysOfRevision } from "../columns.js";
import type { ElementRooms, FoundRooms, Lead } from "../foundRooms.js";
import { type AxesOf, shapeColumn } from "../geometry.js";
import type { ProjectView } from "../ProjectView.js";
import type { Reader } from "../Reader.js";
import { classEntriesIn, shapeRolesIn } from "../shownColumns.js";
import { loadRooms, loadSettings } from "./loadRooms.js";
import { loadNumberedRooms } from "./numberedRooms.js";
import { roomByShape, spacesByShape, standsInRoom } from "./roomsByShape.js";
import { statedSpacesIn } from "./statedSpaces.js";

const leadTo = (location: EntityKey | undefined, basis: FactBasis): Lead | undefined =>
  location === undefined ? undefined : { location, basis };

/**
 * Each element's room, where its container is in none: the one space that its file ties it to; else by its shape; else
 * by a room number; else its whole's. `view` must hold no rooms that were found earlier.
 */
export async function findRooms(reader: Reader, view: ProjectView, axesOf: AxesOf): Promise<FoundRooms> {
  const found = new Map<EntityKey, ElementRooms>();
  const whereabouts = await view.whereabouts();
  const { places } = whereabouts;
  if (!places.keys().some((key) => places.kindOf(key) === "SPACE")) return found;
  const { revisions } = view;
  const settingOf = await loadSettings(reader, view, axesOf);
  const [rooms, numberedRoomOf, classOf, roleOf, boxOf, probesOf] = await Promise.all([
    loadRooms(reader, view, settingOf, axesOf),
    loadNumberedRooms(reader, view, settingOf),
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
    if (stated.length === 1) return { room: leadTo(stated[0], "FILE"), spaces };
    const byShape = shaped && roomByShape(rooms, shaped);
    if (byShape === undefined) return { room: leadTo(numberedRoomOf(key), "PROPERTIES"), spaces };
    // Geometry never contradicts the room that another model states for the same element.
    const ofCopy = whereabouts
      .copiesOf(key)
      .map((copy) => whereabouts.locate(copy, "space"))
      .find(isPresent);
    return { room: leadTo(ofCopy, "FILE") ?? leadTo(byShape, "GEOMETRY"), spaces };
  }

  for (const revision of revisions) {
    const [stated, parents] = await Promise.all([
      statedSpacesIn(reader, revision, places),
      reader.blob(revision, "parent"),
    ]);
    const bodiless: EntityKey[] = [];
    for (const key of keysOfRevision(revision)) {
      const { kind, template } = classOf(key);
      if (kind !== "Element" || template) continue;
      const { room, spaces } = roomsOf(key, stated.get(key) ?? [], axesOf(revision));
      const space = room?.location ?? whereabouts.locate(key, "space");
      const others = spaces.filter((other) => other !== space).sort((a, b) => a - b);
      if (room || others.length) found.set(key, { room, spaces: others });
      if (space === undefined && !boxOf(key)) bodiless.push(key);
    }
    followWholes(found, bodiless, (key) =>
      (parents[ordinalOf(key)] as number) < 0 ? undefined : keyBeside(key, parents[ordinalOf(key)] as number),
    );
  }
  return found;
}

/** A part with no body of its own, such as the fan in an air handler, is where its whole is. */
function followWholes(
  found: Map<EntityKey, ElementRooms>,
  parts: EntityKey[],
  wholeOf: ByKey<EntityKey | undefined>,
): void {
  const partsOf = groupBy(parts, wholeOf);
  const wholes = [...partsOf.keys()].filter((whole) => whole !== undefined && found.get(whole)?.room) as EntityKey[];
  for (const whole of wholes) {
    for (const part of partsOf.get(whole) ?? []) {
      found.set(part, { room: found.get(whole)?.room, spaces: found.get(part)?.spaces ?? [] });
      wholes.push(part);
    }
  }
}
