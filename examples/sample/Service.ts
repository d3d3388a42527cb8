import { product } from "./catalogue.js";
import { type Product, type Ref, text } from "./IfcFile.js";
import { along, type Model, type Placed, type Point } from "./Model.js";

const CARRIERS = {
  PIPE: { word: "Pipe", segment: "RIGIDSEGMENT", classes: "IfcPipe" },
  DUCT: { word: "Duct", segment: "RIGIDSEGMENT", classes: "IfcDuct" },
  CABLE: { word: "Cable", segment: "CABLESEGMENT", classes: "IfcCable" },
};

export interface ServiceKind {
  name: string;
  /** What its runs' names start with. */
  mark: string;
  medium: string;
  carrier: keyof typeof CARRIERS;
  diameter: number;
  colour: string;
}

/** An element that a run meets. `tap` is the point inside it that the run aims at; by default its centre. */
export type Stop = Placed & { tap?: Point };

export const tapped = (placed: Placed, tap: Point): Stop => ({ ...placed, tap });

/** One system's pipes, ducts or cables. */
export class Service {
  private readonly system: Ref;
  private count = 0;

  constructor(
    private readonly model: Model,
    private readonly kind: ServiceKind,
  ) {
    this.system = model.named("IfcDistributionSystem", kind.name, { PredefinedType: `.${kind.medium}.` });
  }

  private nameFor(what: string): string {
    return `${this.kind.mark} ${what.toLowerCase()} ${++this.count}`;
  }

  private cube(made: Product, name: string, centre: Point, side: number, colour: string, partOf?: Ref): Placed {
    return this.model.place(made, name, { centre, solids: [{ size: [side, side, side], colour }], partOf });
  }

  /** A valve, a damper or a meter in the line. */
  device(made: Product, name: string, centre: Point, partOf?: Ref): Placed {
    return this.cube(made, name, centre, this.kind.diameter + 0.16, "#c8473c", partOf);
  }

  fitting(centre: Point, shape: "Tee" | "Bend" = "Tee"): Placed {
    const { carrier, diameter, colour } = this.kind;
    const { word, classes } = CARRIERS[carrier];
    const kind = shape === "Tee" ? "JUNCTION" : carrier === "CABLE" ? "CONNECTOR" : "BEND";
    const made = product(`${classes}Fitting`, `${word} ${shape.toLowerCase()}`, kind);
    return this.cube(made, this.nameFor(shape), centre, diameter * 1.15, colour);
  }

  port(owner: Placed, direction: "SOURCE" | "SINK", at: Point, name = direction === "SINK" ? "In" : "Out"): Ref {
    const { model, kind } = this;
    const port = model.add("IfcDistributionPort", {
      Name: text(name),
      ObjectPlacement: model.placement(at),
      FlowDirection: `.${direction}.`,
      PredefinedType: `.${kind.carrier}.`,
      SystemType: `.${kind.medium}.`,
    });
    model.relate("IfcRelNests", owner.ref, port);
    model.relate("IfcRelAssignsToGroup", this.system, owner.ref);
    return port;
  }

  private join(from: Placed, to: Placed, at: Point): void {
    this.model.add("IfcRelConnectsPorts", {
      RelatingPort: this.port(from, "SOURCE", at),
      RelatedPort: this.port(to, "SINK", at),
    });
  }

  /** A straight piece, from the face of one to the face of the other. */
  private span(from: Stop, to: Stop): void {
    const [start, end] = [from.tap ?? from.centre, to.tap ?? to.centre];
    const [axis, other] = [0, 1, 2].filter((each) => Math.abs((end[each] as number) - (start[each] as number)) > 1e-6);
    if (axis === undefined || other !== undefined) throw new Error(`No straight run leads from ${start} to ${end}.`);
    const way = Math.sign((end[axis] as number) - (start[axis] as number));
    const face = ({ centre, size }: Stop, side: number) =>
      (centre[axis] as number) + (side * (size[axis] as number)) / 2;
    const [first, last] = [face(from, way), face(to, -way)];
    if ((last - first) * way <= 0) throw new Error(`There is no room for a run from ${start} to ${end}.`);
    const pointAt = (value: number) => start.with(axis, value) as Point;
    const { carrier, diameter, colour } = this.kind;
    const { word, segment, classes } = CARRIERS[carrier];
    const piece = this.model.place(
      product(`${classes}Segment`, `${word} ${diameter * 1000}`, segment),
      this.nameFor(word),
      {
        centre: pointAt((first + last) / 2),
        solids: [{ size: along(axis, Math.abs(last - first), diameter), round: axis, colour }],
      },
    );
    this.join(from, piece, pointAt(first));
    this.join(piece, to, pointAt(last));
  }

  /** Lays a run in the order of its flow. A bare point is a bend. */
  lay(...route: (Stop | Point)[]): void {
    const stops = route.map((stop) => (Array.isArray(stop) ? this.fitting(stop, "Bend") : stop));
    for (const [index, stop] of stops.slice(1).entries()) this.span(stops[index] as Stop, stop);
  }

  /** The same, for a route that is listed against its flow. */
  layBack(...route: (Stop | Point)[]): void {
    this.lay(...route.toReversed());
  }
}
