import { type EntityKey, once } from "../base/index.js";
import type { Revision, RoomsRow, Settlement } from "../store/index.js";
import { keysByIdIn, lastingIdsIn } from "./columns.js";
import { type FoundLinks, mapFoundLinks, NO_FOUND_LINKS } from "./foundLinks.js";
import type { ElementRooms, FoundRooms } from "./foundRooms.js";
import type { Reader } from "./Reader.js";

/** All that settling found. */
export interface Found {
  rooms: FoundRooms;
  links: FoundLinks;
}

export const NOTHING_FOUND: Found = { rooms: new Map(), links: NO_FOUND_LINKS };

export async function settlementOf(reader: Reader, revisions: readonly Revision[], found: Found): Promise<Settlement> {
  const idOf = await lastingIdsIn(reader, revisions);
  const ids: string[] = [];
  const indexOf = once((key: EntityKey) => ids.push(idOf(key)) - 1);
  const rooms = [...found.rooms].map(
    ([key, { room, spaces }]): RoomsRow => [
      indexOf(key),
      room ? indexOf(room.location) : null,
      room?.basis ?? null,
      spaces.map(indexOf),
    ],
  );
  return { ids, rooms, links: mapFoundLinks(found.links, indexOf) };
}

/** What is in none of these revisions is left out. */
export async function foundIn(reader: Reader, revisions: readonly Revision[], settlement: Settlement): Promise<Found> {
  const keys = settlement.ids.map(await keysByIdIn(reader, revisions));
  const rooms = new Map<EntityKey, ElementRooms>();
  for (const [element, room, basis, spaces] of settlement.rooms) {
    const [key, location] = [keys[element], keys[room ?? -1]];
    if (key !== undefined)
      rooms.set(key, {
        room: location && basis ? { location, basis } : undefined,
        spaces: spaces.flatMap((index) => keys[index] ?? []),
      });
  }
  return { rooms, links: settlement.links ? mapFoundLinks(settlement.links, (index) => keys[index]) : NO_FOUND_LINKS };
}
