import { DOOR, product, WINDOW } from "./catalogue.js";
import { globalIdOf, type Product, type Ref, text } from "./IfcFile.js";
import {
  CORRIDOR,
  DEPTH,
  LENGTH,
  LEVEL_1,
  ROOF,
  type Room,
  SLAB,
  STOREY_HEIGHT,
  STOREYS,
  type Storey,
} from "./layout.js";
import { Model, type Placed, type Point } from "./Model.js";

const HEIGHT = STOREY_HEIGHT - SLAB;
const [OUTER, INNER, PARAPET] = [0.35, 0.15, 1.3];
const wall = (name: string, kind: string, isExternal: string) =>
  product("IfcWall", name, kind, { Pset_WallCommon: { IsExternal: `IFCBOOLEAN(.${isExternal}.)` } });
const [OUTER_WALL, PARTITION] = [wall("Brick wall 350", "SOLIDWALL", "T"), wall("Partition 150", "PARTITIONING", "F")];

type Rectangle = [west: number, south: number, east: number, north: number];

function boxOver(
  [west, south, east, north]: Rectangle,
  bottom: number,
  height: number,
): { centre: Point; size: Point } {
  return {
    centre: [(west + east) / 2, (south + north) / 2, bottom + height / 2],
    size: [east - west, north - south, height],
  };
}

/** Between the faces of its walls. */
function floorOf({ west, east, side }: Room): Rectangle {
  const [from, to] = [west && west + INNER / 2, east === LENGTH ? east : east - INNER / 2];
  return side === "south" ? [from, 0, to, CORRIDOR.south - INNER] : [from, CORRIDOR.north + INNER, to, DEPTH];
}

/** Builds one storey. */
class Builder {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly model: Model,
    private readonly storey: Storey,
  ) {}

  private nameFor(mark: string): string {
    const count = (this.counts.get(mark) ?? 0) + 1;
    this.counts.set(mark, count);
    return `${mark}-${this.storey.prefix}${String(count).padStart(2, "0")}`;
  }

  private build(made: Product, mark: string, area: Rectangle, rise: number, height: number, colour: string): Placed {
    const { centre, size } = boxOver(area, this.storey.floor + rise, height);
    const within = this.model.storeys.get(this.storey);
    return this.model.place(made, this.nameFor(mark), { centre, solids: [{ size, colour }], within });
  }

  space(number: string, name: string, area: Rectangle): Ref {
    const { model, storey } = this;
    const { centre, size } = boxOver(area, storey.floor, HEIGHT);
    const ref = model.named("IfcSpace", number, {
      GlobalId: globalIdOf(`ar ${number}`),
      LongName: text(name),
      CompositionType: ".ELEMENT.",
      ...model.body(centre, [{ size, colour: "#eef2f5" }]),
    });
    const Quantities = [
      model.add("IfcQuantityArea", { Name: text("NetFloorArea"), AreaValue: Number((size[0] * size[1]).toFixed(1)) }),
    ];
    model.relate(
      "IfcRelDefinesByProperties",
      model.add("IfcElementQuantity", { Name: text("Qto_SpaceBaseQuantities"), Quantities }),
      ref,
    );
    model.relate("IfcRelAggregates", model.storeys.get(storey) as Ref, ref);
    return ref;
  }

  /** A door or a window in a wall that runs east and west. */
  private fill(host: Placed, made: Product, x: number): void {
    const { model, storey } = this;
    const [mark, width, sill, height, colour] =
      made === DOOR ? ["D", 1, 0, 2.1, "#b08a5a"] : ["WN", 1.8, 0.9, 1.8, "#9cc7e0"];
    const across = (depth: number): Rectangle => [
      x - width / 2,
      host.centre[1] - depth / 2,
      x + width / 2,
      host.centre[1] + depth / 2,
    ];
    const { centre, size } = boxOver(across(host.size[1] + 0.1), storey.floor + sill, height);
    const opening = model.add("IfcOpeningElement", {
      PredefinedType: ".OPENING.",
      ...model.body(centre, [{ size, colour }]),
    });
    const filling = this.build(made, mark, across(0.06), sill, height, colour);
    model.add("IfcRelVoidsElement", { RelatingBuildingElement: host.ref, RelatedOpeningElement: opening });
    model.add("IfcRelFillsElement", { RelatingOpeningElement: opening, RelatedBuildingElement: filling.ref });
  }

  /** The slab and the outer walls. Gives the two long ones. */
  shell(height: number): Record<Room["side"], Placed> {
    const [west, south, east, north] = [-OUTER, -OUTER, LENGTH + OUTER, DEPTH + OUTER];
    const outer = (area: Rectangle) => this.build(OUTER_WALL, "W", area, 0, height, "#b9805f");
    this.build(
      product("IfcSlab", "Concrete slab 300", "FLOOR"),
      "S",
      [west, south, east, north],
      -SLAB,
      SLAB,
      "#c4c4c0",
    );
    outer([west, 0, 0, DEPTH]);
    outer([LENGTH, 0, east, DEPTH]);
    return { south: outer([west, south, east, 0]), north: outer([west, DEPTH, east, north]) };
  }

  /** Gives the rooms' spaces. */
  rooms(): Ref[] {
    const { storey } = this;
    const partition = (area: Rectangle) => this.build(PARTITION, "W", area, 0, HEIGHT, "#e8e4da");
    const facades = this.shell(HEIGHT);
    const corridorWalls = {
      south: partition([0, CORRIDOR.south - INNER, LENGTH, CORRIDOR.south]),
      north: partition([0, CORRIDOR.north, LENGTH, CORRIDOR.north + INNER]),
    };
    this.space(`${storey.prefix}00`, "Corridor", [0, CORRIDOR.south, LENGTH, CORRIDOR.north]);
    return storey.rooms.map((room) => {
      const [, south, east, north] = floorOf(room);
      if (east < LENGTH) partition([east, south, east + INNER, north]);
      this.fill(corridorWalls[room.side], DOOR, room.west + 1.2);
      const windows = storey.floor < 0 || room.name === "Riser" ? 0 : Math.floor((room.east - room.west) / 3);
      for (let index = 0; index < windows; index++) {
        const x = room.west + ((index + 0.5) * (room.east - room.west)) / windows;
        this.fill(facades[room.side], room.name === "Reception" && !index ? DOOR : WINDOW, x);
      }
      if (room.name === "Stair") this.stair(room);
      return this.space(room.number, room.name, floorOf(room));
    });
  }

  /** Two flights, out and back, with a landing between. */
  private stair({ west }: Room): void {
    const [steps, going, rise] = [11, 0.3, STOREY_HEIGHT / 22];
    const tread = (x: number, y: number, step: number, size: Point) => ({
      size,
      offset: [x, y, step * rise] as Point,
      colour: "#a9a9a4",
    });
    const flights = Array.from({ length: steps }, (_, step) => [
      tread(-1.1, step * going, step + 0.5, [2, going, rise]),
      tread(1.1, (steps - 1 - step) * going, steps + step + 0.5, [2, going, rise]),
    ]);
    this.model.place(product("IfcStair", "Half-turn stair", "HALF_TURN_STAIR"), this.nameFor("Stair"), {
      centre: [west + 2.5, 11.2, this.storey.floor],
      solids: [tread(0, steps * going + 0.5, steps - 0.5, [4.2, 1.3, rise]), ...flights.flat()],
      within: this.model.storeys.get(this.storey),
    });
  }
}

export function architecture(): Model {
  const model = new Model("architecture.ifc", "ar");
  for (const storey of STOREYS) {
    const builder = new Builder(model, storey);
    if (storey === ROOF) {
      builder.shell(PARAPET);
      builder.space("R01", "Plant deck", [0, 0, LENGTH, DEPTH]);
    } else {
      const spaces = builder.rooms();
      if (storey === LEVEL_1)
        model.relate("IfcRelAssignsToGroup", model.named("IfcZone", "Tenant A"), ...spaces.slice(0, 2));
    }
  }
  return model;
}
