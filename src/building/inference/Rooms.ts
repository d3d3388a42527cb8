import Flatbush from "flatbush";
import { type EntityKey, groupBy, type RevisionKey } from "../../base/index.js";
import { type Box, boxAt, gapBetween, type Point, roundedTo, type Solid } from "../../model/index.js";

/** All in metres. How far from a room a thing may be, as in its wall or under its floor. */
const REACH = 0.5;
/** How high above a room a thing may hang, and how much of the way up to the next floor is that floor's slab. */
const [MAX_VOID, SLAB] = [2, 0.2];
/** Storeys of two models whose floors are this close count as one. */
const SAME_LEVEL = 0.5;

/** Where something is, as far as the files say. `storey` and `building` are places. */
export interface Setting {
  revision: RevisionKey;
  storey?: EntityKey;
  building?: EntityKey;
  /** Of its storey. */
  floor?: number;
}

export interface Room extends Setting {
  key: EntityKey;
  solid: Solid;
  size: number;
  /** The floor of the next storey up, if there is one. */
  nextFloor?: number;
}

const isOnStoreyOf = (room: Room, { storey, floor, revision }: Setting) =>
  (storey !== undefined && room.storey === storey) ||
  (room.revision !== revision && Math.abs((room.floor ?? Number.NaN) - (floor ?? Number.NaN)) <= SAME_LEVEL);

/** One room as two disciplines drew it. */
const areTwins = ({ solid: a }: Room, { solid: b }: Room) =>
  [0, 1, 3, 4].every((side) => Math.abs((a.box[side] as number) - (b.box[side] as number)) < 1);

/** A project's rooms, in the project's axes. */
export class Rooms {
  private readonly index: Flatbush | undefined;
  private readonly countsByBuilding: Map<EntityKey | undefined, number>;

  /** Given in order of id. */
  constructor(private readonly rooms: Room[]) {
    this.countsByBuilding = new Map(
      [...groupBy(rooms, ({ building }) => building)].map(([building, all]) => [building, all.length]),
    );
    if (!rooms.length) return;
    this.index = new Flatbush(rooms.length);
    for (const [x0, y0, , x1, y1] of rooms.map(({ solid }) => solid.box))
      this.index.add(x0 - REACH, y0 - REACH, x1 + REACH, y1 + REACH);
    this.index.finish();
  }

  /**
   * The buildings of a campus are often each drawn at the origin. So another model's building lends its rooms only
   * to one that has few of its own, which is then probably the same building under another name.
   */
  private mayHold(room: Room, { building, revision }: Setting): boolean {
    if (room.revision === revision || room.building === building || !room.building || !building) return true;
    return (this.countsByBuilding.get(building) ?? 0) < (this.countsByBuilding.get(room.building) ?? 0) / 2;
  }

  /** Those that a thing within a box could be in or near, in order of id. */
  around([x0, y0, z0, x1, y1, z1]: Box, setting: Setting): Room[] {
    const isNear = (index: number) => {
      const room = this.rooms[index] as Room;
      const [, , bottom, , , top] = room.solid.box;
      return z1 >= bottom - REACH && z0 <= top + MAX_VOID && this.mayHold(room, setting);
    };
    return (this.index?.search(x0, y0, x1, y1, isNear) ?? [])
      .sort((a, b) => a - b)
      .map((index) => this.rooms[index] as Room);
  }
}

/** Where unlike rooms of several buildings claim a point, only its own building's can be believed. */
function ofOneBuilding(rooms: Room[], { building }: Setting): Room[] {
  const clashes = (a: Room, b: Room) =>
    a.revision !== b.revision && a.building && b.building && a.building !== b.building && !areTwins(a, b);
  const clash = rooms.some((a) => rooms.some((b) => clashes(a, b)));
  return clash ? rooms.filter((room) => room.building === building) : rooms;
}

const smallestOf = (rooms: Room[]): Room | undefined => rooms.toSorted((a, b) => a.size - b.size)[0];

/** The smallest room that holds a point. Null where that is in doubt, and undefined where none does. */
export function roomHolding(rooms: Room[], point: Point, setting: Setting): Room | null | undefined {
  const holding = rooms.filter(({ solid }) => solid.holds(point));
  return holding.length < 2 ? holding[0] : (smallestOf(ofOneBuilding(holding, setting)) ?? null);
}

/** How far a point is above a room, if it is in that room's ceiling void; else Infinity. */
function heightInVoid({ solid, nextFloor }: Room, point: Point): number {
  const [, , z] = point;
  const drop = nextFloor !== undefined && z < nextFloor - SLAB ? solid.dropFrom(point) : Infinity;
  return drop <= MAX_VOID ? drop : Infinity;
}

/** The room that holds a point, or in whose ceiling void it is. */
export function roomUnder(rooms: Room[], point: Point, setting: Setting): Room | undefined {
  const holding = roomHolding(rooms, point, setting);
  if (holding !== undefined) return holding ?? undefined;
  const heights = rooms.map((room) => heightInVoid(room, point));
  const least = Math.min(MAX_VOID, ...heights);
  const nearest = rooms.filter((_, index) => (heights[index] as number) <= least);
  return smallestOf(ofOneBuilding(nearest, setting));
}

/** For a point in no room: its own storey's first, then the room below, the nearest, the smallest, the lowest id. */
export function roomBeside(rooms: Room[], point: Point, setting: Setting): Room | undefined {
  const candidates = rooms.flatMap((room) => {
    const height = heightInVoid(room, point);
    const isBelow = height < Infinity;
    if (!isBelow && gapBetween(room.solid.box, boxAt(point)) > REACH) return [];
    const distance = isBelow ? height : room.solid.distanceTo(point);
    // Rounding lets the next rule decide between two rooms that are equally far.
    return isBelow || distance <= REACH
      ? [{ room, isOwn: isOnStoreyOf(room, setting), isBelow, distance: roundedTo(distance, 1000) }]
      : [];
  });
  const [best, ...others] = candidates.sort(
    (a, b) =>
      Number(b.isOwn) - Number(a.isOwn) ||
      Number(b.isBelow) - Number(a.isBelow) ||
      a.distance - b.distance ||
      a.room.size - b.room.size,
  );
  if (!best) return undefined;
  const foreign = others.map(({ room }) => room).filter((room) => room.building !== best.room.building);
  const hasTwin = foreign.some((room) => areTwins(room, best.room));
  return ofOneBuilding([best.room, ...(hasTwin ? [] : foreign)], setting)[0];
}
