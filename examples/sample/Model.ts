import { type Attributes, globalIdOf, IfcFile, type Product, type Ref, type Sets, text } from "./IfcFile.js";
import { BASEMENT, SLAB, STOREYS, type Storey } from "./layout.js";

export type Point = [x: number, y: number, z: number];

/** A box of that size, or with `round` the cylinder that fills it along that axis. `offset` is from the element's centre. */
export interface Solid {
  size: Point;
  round?: number;
  offset?: Point;
  colour: string;
}

export interface Placing {
  centre: Point;
  /** The first is the one that pipes end at. */
  solids: [Solid, ...Solid[]];
  /** By default it is on the storey where it starts. */
  within?: Ref;
  partOf?: Ref;
  attributes?: Attributes;
  sets?: Sets;
}

export interface Placed {
  ref: Ref;
  centre: Point;
  size: Point;
}

export const along = (axis: number, length: number, across = 0): Point =>
  [0, 1, 2].map((each) => (each === axis ? length : across)) as Point;

/** One designer's model of Block A, in metres and kilowatts. */
export class Model extends IfcFile {
  readonly site: Ref;
  readonly storeys = new Map<Storey, Ref>();
  private readonly context: Ref;

  /** `key` keeps the GlobalIds of its places its own, as each authoring tool does. */
  constructor(fileName: string, key: string) {
    super(fileName);
    const unit = (type: string, name: string, Prefix?: string) =>
      this.add("IfcSIUnit", { Dimensions: "*", UnitType: `.${type}UNIT.`, Name: `.${name}.`, Prefix });
    const Units = [
      unit("LENGTH", "METRE"),
      unit("AREA", "SQUARE_METRE"),
      unit("POWER", "WATT", ".KILO."),
      unit("THERMODYNAMICTEMPERATURE", "DEGREE_CELSIUS"),
      unit("TIME", "SECOND"),
    ];
    this.context = this.add("IfcGeometricRepresentationContext", {
      ContextType: text("Model"),
      CoordinateSpaceDimension: "3",
      WorldCoordinateSystem: this.axes([0, 0, 0]),
    });
    const place = (ifcClass: string, name: string, whole: Ref, floor = 0, more: Attributes = {}) => {
      const own = { GlobalId: globalIdOf(`${key} ${name}`), ObjectPlacement: this.placement([0, 0, floor]) };
      const ref = this.named(ifcClass, name, { ...own, CompositionType: ".ELEMENT.", ...more });
      this.relate("IfcRelAggregates", whole, ref);
      return ref;
    };
    const project = this.named("IfcProject", "Riverside", {
      GlobalId: globalIdOf(`${key} project`),
      RepresentationContexts: [this.context],
      UnitsInContext: this.add("IfcUnitAssignment", { Units }),
    });
    this.site = place("IfcSite", "Riverside", project);
    const building = place("IfcBuilding", "Block A", this.site);
    for (const storey of STOREYS)
      this.storeys.set(
        storey,
        place("IfcBuildingStorey", storey.name, building, storey.floor, { Elevation: storey.floor }),
      );
  }

  private axes(origin: Point, axis = 2): Ref {
    const direction = (towards: number) => this.add("IfcDirection", { DirectionRatios: along(towards, 1) });
    return this.add("IfcAxis2Placement3D", {
      Location: this.add("IfcCartesianPoint", { Coordinates: origin }),
      ...(axis !== 2 && { Axis: direction(axis), RefDirection: direction((axis + 1) % 3) }),
    });
  }

  placement(origin: Point): Ref {
    return this.add("IfcLocalPlacement", { RelativePlacement: this.axes(origin) });
  }

  private solid({ size, round, offset = [0, 0, 0], colour }: Solid): Ref {
    const axis = round ?? 2;
    const [Depth = 0, across = 0] = [size[axis], size[(axis + 1) % 3]];
    const profile = { ProfileType: ".AREA.", ProfileName: text(colour) };
    const Item = this.add("IfcExtrudedAreaSolid", {
      SweptArea:
        round === undefined
          ? this.add("IfcRectangleProfileDef", { ...profile, XDim: size[0], YDim: size[1] })
          : this.add("IfcCircleProfileDef", { ...profile, Radius: across / 2 }),
      Position: this.axes(offset.map((value, each) => (each === axis ? value - Depth / 2 : value)) as Point, axis),
      ExtrudedDirection: this.add("IfcDirection", { DirectionRatios: [0, 0, 1] }),
      Depth,
    });
    const [Red, Green, Blue] = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255);
    const shading = this.add("IfcSurfaceStyleShading", {
      SurfaceColour: this.add("IfcColourRgb", { Red, Green, Blue }),
    });
    this.add("IfcStyledItem", { Item, Styles: [this.add("IfcSurfaceStyle", { Side: ".BOTH.", Styles: [shading] })] });
    return Item;
  }

  body(centre: Point, solids: Solid[]): Attributes {
    const shape = this.add("IfcShapeRepresentation", {
      ContextOfItems: this.context,
      RepresentationIdentifier: text("Body"),
      RepresentationType: text("SweptSolid"),
      Items: solids.map((solid) => this.solid(solid)),
    });
    return {
      ObjectPlacement: this.placement(centre),
      Representation: this.add("IfcProductDefinitionShape", { Representations: [shape] }),
    };
  }

  /** A floor slab is of the storey that it carries. */
  private storeyAt(height: number): Ref {
    return this.storeys.get(STOREYS.findLast(({ floor }) => floor - SLAB <= height + 0.001) ?? BASEMENT) as Ref;
  }

  place(product: Product, name: string, { centre, solids, within, partOf, attributes, sets = {} }: Placing): Placed {
    const [{ size }] = solids;
    const ref = this.named(product.ifcClass, name, { ...this.body(centre, solids), ...attributes });
    this.relate("IfcRelDefinesByType", this.typeOf(product), ref);
    this.define(ref, sets);
    if (partOf) this.relate("IfcRelAggregates", partOf, ref);
    else this.relate("IfcRelContainedInSpatialStructure", within ?? this.storeyAt(centre[2] - size[2] / 2), ref);
    return { ref, centre, size };
  }
}
