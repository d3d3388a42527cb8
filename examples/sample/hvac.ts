// Chilled water and fresh air, from the plant to each office.
import { AIR_HANDLER, COIL, DAMPER, DIFFUSER, nameplate, PUMP, SENSOR, STRAINER, VALVE } from "./catalogue.js";
import { intoRoom, LEVEL_1, OFFICE_STOREYS, type Room, type Storey, sensorOf, servedRooms } from "./layout.js";
import { Model, type Placed, type Point } from "./Model.js";
import { addPlant, DUTY_PUMP, STANDBY_PUMP } from "./plant.js";
import { Service, type Stop, tapped } from "./Service.js";

type Route = (Stop | Point)[];

/** A main along a corridor, which a riser feeds from the north. */
interface Main {
  lay(...route: Route): void;
  service: Service;
  riser: Placed;
  isolator: Placed;
  y: number;
  /** Where each room's branch leaves it, and the rest of that branch. */
  branches: { x: number; route: Route }[];
  /** What sits in its eastern arm, before the first branch. */
  inEastArm?: Placed[];
}

function layMain({ lay, service, riser, isolator, y, branches, inEastArm = [] }: Main): void {
  const [middle, , z] = riser.centre;
  const fork = service.fitting([middle, y, z]);
  lay(riser, isolator, fork);
  for (const way of [-1, 1]) {
    const arm = branches.filter(({ x }) => (x - middle) * way > 0).sort((a, b) => (a.x - b.x) * way);
    const takeOffs = arm.map(({ x, route }, index) => {
      const takeOff = service.fitting([x, y, z], index === arm.length - 1 ? "Bend" : "Tee");
      lay(takeOff, ...route);
      return takeOff;
    });
    lay(fork, ...(way > 0 ? inEastArm : []), ...takeOffs);
  }
}

const coilX = ({ east, side }: Room) => east - (side === "south" ? 2.5 : 3.5);

/** Gives where the storey meets the two risers. */
function cool(model: Model, water: Service, storey: Storey): { supply: Placed; back: Placed } {
  const level = `L${storey.prefix}`;
  const [low, high] = [storey.floor + 3.2, storey.floor + 3.45];
  const shape = storey === LEVEL_1 ? "Tee" : "Bend";
  const [supply, back] = [water.fitting([15.8, 10, low], shape), water.fitting([16.4, 10.6, high], shape)];
  const coils = servedRooms(storey).map((room) => ({
    room,
    coil: model.place(COIL, `CC-${room.number}`, {
      centre: [coilX(room), intoRoom(room, 3.4), storey.floor + 3.32],
      solids: [{ size: [1.3, 0.7, 0.45], colour: "#5b8fb9" }],
    }),
  }));
  const branches = (shift: number, z: number, suffix: string, valveAt: number) =>
    coils.map(({ room, coil }) => {
      const x = coilX(room) + shift;
      const valve = water.device(VALVE, `V-${room.number}${suffix}`, [x, intoRoom(room, valveAt), z]);
      return { x, route: [valve, tapped(coil, [x, coil.centre[1], z])] };
    });
  layMain({
    lay: (...route) => water.lay(...route),
    service: water,
    riser: supply,
    isolator: water.device(VALVE, `V-${level}`, [15.8, 9.5, low]),
    y: 7.5,
    branches: branches(-0.3, low, "", 0.9),
    inEastArm:
      storey === LEVEL_1
        ? [
            water.device(VALVE, "V-ST1-IN", [16.9, 7.5, low]),
            water.device(STRAINER, "ST-1", [18.6, 7.5, low]),
            water.device(VALVE, "V-ST1-OUT", [20.3, 7.5, low]),
          ]
        : [],
  });
  layMain({
    lay: (...route) => water.layBack(...route),
    service: water,
    riser: back,
    isolator: water.device(VALVE, `V-${level}R`, [16.4, 9.9, high]),
    y: 7.85,
    branches: branches(0.3, high, "R", 1.9),
  });
  return { supply, back };
}

function chilledWater(model: Model, [ch1, ch2]: [Placed, Placed]): void {
  const water = new Service(model, {
    name: "Chilled water",
    mark: "CHW",
    medium: "CHILLEDWATER",
    carrier: "PIPE",
    diameter: 0.1,
    colour: "#3f7fd0",
  });
  const valve = (name: string, at: Point) => water.device(VALVE, name, at);
  const [header, returnHeader] = [water.fitting([9, 3.5, -3]), water.fitting([10, 4.2, -2.3])];
  for (const [name, chiller, out, back] of [
    ["CH1", ch1, 2.3, 1.7],
    ["CH2", ch2, 4.7, 5.3],
  ] as const) {
    water.lay(tapped(chiller, [5, out, -3]), valve(`V-${name}-OUT`, [7.3, out, -3]), [9, out, -3], header);
    water.lay(
      returnHeader,
      [10, back, -2.3],
      valve(`V-${name}-IN`, [8.4, back, -2.3]),
      tapped(chiller, [5, back, -2.3]),
    );
  }
  const duty = model.place(PUMP, "P-CHW", { ...DUTY_PUMP, sets: nameplate("WL-77120", "2024-04-02") });
  const [suction, discharge] = [water.fitting([9.6, 3.5, -3]), water.fitting([13.6, 3.5, -3])];
  water.lay(
    header,
    suction,
    valve("V-P1-IN", [10.2, 3.5, -3]),
    tapped(duty, [11.5, 3.5, -3]),
    valve("V-P1-OUT", [12.8, 3.5, -3]),
    discharge,
  );
  // The standby pump waits behind a valve that is normally shut.
  const changeover = valve("V-P2-OUT", [12.8, 1.9, -3]);
  model.define(changeover.ref, { Pset_ValveTypeIsolating: { IsNormallyOpen: "IFCBOOLEAN(.F.)" } });
  water.lay(
    suction,
    [9.6, 1.9, -3],
    valve("V-P2-IN", [10.2, 1.9, -3]),
    tapped(model.place(PUMP, "P-CHW-2", STANDBY_PUMP), [11.5, 1.9, -3]),
    changeover,
    [13.6, 1.9, -3],
    discharge,
  );
  const risers = OFFICE_STOREYS.map((storey) => cool(model, water, storey));
  water.lay(
    discharge,
    valve("V-RISER", [14.8, 3.5, -3]),
    [15.8, 3.5, -3],
    [15.8, 3.5, -0.8],
    [15.8, 10, -0.8],
    ...risers.map(({ supply }) => supply),
  );
  water.layBack(
    returnHeader,
    valve("V-RETURN", [14.5, 4.2, -2.3]),
    [16.4, 4.2, -2.3],
    [16.4, 4.2, -0.55],
    [16.4, 10.6, -0.55],
    ...risers.map(({ back }) => back),
  );
}

function freshAir(model: Model): void {
  const air = new Service(model, {
    name: "Supply air",
    mark: "SA",
    medium: "VENTILATION",
    carrier: "DUCT",
    diameter: 0.3,
    colour: "#b7bfc6",
  });
  const risers = OFFICE_STOREYS.map((storey) => {
    const z = storey.floor + 2.8;
    const riser = air.fitting([17.2, 12.5, z], storey === LEVEL_1 ? "Bend" : "Tee");
    const branches = servedRooms(storey).map((room) => {
      const x = room.side === "south" ? room.west + 3.2 : room.west + 2.5;
      const diffuser = model.place(DIFFUSER, `SD-${room.number}`, {
        centre: [x, intoRoom(room, 5.4), z],
        solids: [{ size: [0.6, 0.6, 0.35], colour: "#f2f2ee" }],
      });
      return { x, route: [air.device(DAMPER, `VD-${room.number}`, [x, intoRoom(room, 1.3), z]), diffuser] };
    });
    const isolator = air.device(DAMPER, `VD-L${storey.prefix}`, [17.2, 11.7, z]);
    layMain({ lay: (...route) => air.lay(...route), service: air, riser, isolator, y: 8.5, branches });
    return riser;
  });
  const handler = model.place(AIR_HANDLER, "AHU-1", {
    centre: [27, 12.5, 9],
    solids: [{ size: [6, 2, 2], colour: "#8fa3b0" }],
  });
  air.lay(handler, [17.2, 12.5, 9], ...risers.toReversed());
}

export function hvac(): Model {
  const model = new Model("hvac.ifc", "hvac");
  chilledWater(model, addPlant(model));
  freshAir(model);
  for (const storey of OFFICE_STOREYS)
    for (const room of servedRooms(storey))
      model.place(SENSOR, sensorOf(room), {
        centre: [room.west + 2, intoRoom(room, 0.2), storey.floor + 1.5],
        solids: [{ size: [0.12, 0.1, 0.12], colour: "#f2f2ee" }],
      });
  return model;
}
