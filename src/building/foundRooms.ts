import { type EntityKey, once } from "../base/index.js";
import type { FactBasis } from "../model/index.js";
import type { Revision, RoomsRow, Settlement } from "../store/index.js";
import { keysByIdIn, lastingIdsIn } from "./columns.js";
import type { Reader } from "./Reader.js";

/** A location that an element is in, and how that is known. */
export interface Lead {
  location: EntityKey;
  basis: FactBasis;
}

/** What settling found for an element. */
export interface ElementRooms {
  /** Only where its container is in no room. */
  room?: Lead;
  /** Those that it passes through or joins. */
  spaces: EntityKey[];
}

export type FoundRooms = ReadonlyMap<EntityKey, ElementRooms>;

export async function settlementOf(
  reader: Reader,
  revisions: readonly Revision[],
  found: FoundRooms,
): Promise<Settlement> {
  const idOf = await lastingIdsIn(reader, revisions);
  const ids: string[] = [];
  const indexOf = once((key: EntityKey) => ids.push(idOf(key)) - 1);
  const rooms = [...found].map(
    ([key, { room, spaces }]): RoomsRow => [
      indexOf(key),
      room ? indexOf(room.location) : null,
      room?.basis ?? null,
      spaces.map(indexOf),
    ],
  );
  return { ids, rooms };
}

/** What is in none of these revisions is left out. */
export async function roomsOfSettlement(
  reader: Reader,
  revisions: readonly Revision[],
  { ids, rooms }: Settlement,
): Promise<FoundRooms> {
  const keys = ids.map(await keysByIdIn(reader, revisions));
  const found = new Map<EntityKey, ElementRooms>();
  for (const [element, room, basis, spaces] of rooms) {
    const [key, location] = [keys[element], keys[room ?? -1]];
    if (key !== undefined)
      found.set(key, {
        room: location && basis ? { location, basis } : undefined,
        spaces: spaces.flatMap((index) => keys[index] ?? []),
      });
  }
  return found;
}
