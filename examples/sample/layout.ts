// Block A is 36 by 16 m. Each storey has a row of rooms on either side of a corridor.

export const [LENGTH, DEPTH, STOREY_HEIGHT, SLAB] = [36, 16, 4, 0.3];
export const CORRIDOR = { south: 7, north: 9 };

export type Side = "south" | "north";

export interface Room {
  number: string;
  name: string;
  side: Side;
  west: number;
  east: number;
}

export interface Storey {
  name: string;
  floor: number;
  /** What its rooms' numbers start with. */
  prefix: string;
  rooms: Room[];
}

/** Each room with where it ends, from the west. */
function storey(name: string, floor: number, prefix: string, rows: Record<Side, Record<string, number>>): Storey {
  const rooms = (["south", "north"] as const).flatMap((side) =>
    Object.entries(rows[side]).map(([room, east], index, row) => ({
      name: room,
      side,
      west: row[index - 1]?.[1] ?? 0,
      east,
    })),
  );
  const numberOf = (index: number) => prefix + String(index + 1).padStart(2, "0");
  return { name, floor, prefix, rooms: rooms.map((room, index) => ({ ...room, number: numberOf(index) })) };
}

const CORE = { Riser: 18, Stair: 23 };

export const BASEMENT = storey("Basement", -4, "B", {
  south: { "Plant room": 18, "Switch room": 24, Workshop: 30, Archive: 36 },
  north: { Store: 9, "Changing room": 15, ...CORE, "Bicycle store": 36 },
});
export const LEVEL_1 = storey("Level 1", 0, "1", {
  south: { "Open office": 15, Café: 24, Reception: 30, "Meeting room": 36 },
  north: { "Training room": 9, Toilets: 15, ...CORE, "Server room": 28, "Project office": 36 },
});
export const LEVEL_2 = storey("Level 2", 4, "2", {
  south: { "Design studio": 12, "Accounts office": 20, "Sales office": 26, Boardroom: 36 },
  north: { Library: 9, Toilets: 15, ...CORE, Kitchen: 28, "Quiet room": 36 },
});
export const ROOF = storey("Roof", 8, "R", { south: {}, north: {} });

export const STOREYS = [BASEMENT, LEVEL_1, LEVEL_2, ROOF];
export const OFFICE_STOREYS = [LEVEL_1, LEVEL_2];

/** Those with cooling, fresh air and a sensor. */
export const servedRooms = ({ rooms }: Storey): Room[] =>
  rooms.filter(({ name }) => name !== "Toilets" && !(name in CORE));

export const sensorOf = ({ number }: Room): string => (number === "101" ? "TS-1" : `TS-${number}`);

/** The y of a point that lies so far into a room from the corridor. */
export const intoRoom = ({ side }: Room, metres: number): number =>
  side === "south" ? CORRIDOR.south - metres : CORRIDOR.north + metres;
