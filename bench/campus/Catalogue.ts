import { real, type StepWriter } from "./StepWriter.js";

const TYPES_PER_CLASS = 12;

/** Properties, types and shapes, written as exporters write them: equal values once, and a set for each element. */
export class Catalogue {
  private readonly known = new Map<string, string>();
  private readonly context: string;

  constructor(private readonly out: StepWriter) {
    const origin = out.add("IFCAXIS2PLACEMENT3D", `${out.add("IFCCARTESIANPOINT", "(0.,0.,0.)")},$,$`);
    this.context = out.add("IFCGEOMETRICREPRESENTATIONCONTEXT", `$,'Model',3,1.E-05,${origin},$`);
  }

  private shared(key: string, write: () => string): string {
    const reference = this.known.get(key) ?? write();
    this.known.set(key, reference);
    return reference;
  }

  private single(name: string, value: string): string {
    return this.out.add("IFCPROPERTYSINGLEVALUE", `'${name}',$,${value},$`);
  }

  /** `count` properties of mixed kinds, each with one of a few values. */
  private common(stem: string, count: number, variant: number): string[] {
    return Array.from({ length: count }, (_, i) => {
      const choice = variant % (2 + (i % 5));
      const value = [
        `IFCLABEL('Option ${choice}')`,
        `IFCLENGTHMEASURE(${real(50 * (choice + 1))})`,
        `IFCBOOLEAN(${choice % 2 ? ".T." : ".F."})`,
      ][i % 3] as string;
      return this.shared(`${stem} ${i} ${value}`, () => this.single(`${stem} ${i + 1}`, value));
    });
  }

  private set(name: string, properties: string[]): string {
    return this.out.rooted("IFCPROPERTYSET", name, `(${properties})`);
  }

  project(): string {
    const units = [
      "LENGTHUNIT.,.MILLI.,.METRE",
      "AREAUNIT.,$,.SQUARE_METRE",
      "POWERUNIT.,.KILO.,.WATT",
      "MASSUNIT.,.KILO.,.GRAM",
    ].map((unit) => this.out.add("IFCSIUNIT", `*,.${unit}.`));
    return this.out.rooted(
      "IFCPROJECT",
      "Campus",
      `$,$,$,(${this.context}),${this.out.add("IFCUNITASSIGNMENT", `(${units})`)}`,
    );
  }

  /** A type with thirty properties. */
  type(ifcClass: string): string {
    const variant = Math.floor(this.out.random() * TYPES_PER_CLASS);
    return this.shared(`${ifcClass} ${variant}`, () => {
      const maker = this.set("Pset_ManufacturerTypeInformation", [
        this.single("Manufacturer", `IFCLABEL('Maker ${variant}')`),
        this.single("ModelLabel", `IFCLABEL('${ifcClass}-${variant}')`),
      ]);
      const sets = [
        maker,
        this.set("Construction", this.common("Construction", 14, variant)),
        this.set("Specification", this.common("Specification", 14, variant)),
      ];
      const last =
        ifcClass === "DOOR"
          ? ".DOOR.,.NOTDEFINED.,$,$"
          : ifcClass === "FURNITURE"
            ? ".FACTORY.,.DESK."
            : ".NOTDEFINED.";
      return this.out.rooted(`IFC${ifcClass}TYPE`, `${ifcClass} ${variant}`, `$,(${sets}),$,$,$,${last}`);
    });
  }

  /** Thirty properties, four of them this element's alone. */
  ownSets(number: number, changed: boolean): string[] {
    const { out } = this;
    const variant = Math.floor(out.random() * 60);
    const power = Math.round(out.random() * 1e6) / 1e4 + (changed ? 1 : 0);
    const identity = [
      this.single("SerialNumber", `IFCIDENTIFIER('SN${number}')`),
      this.single("Mark", `IFCLABEL('M-${number}')`),
      this.single("Sequence", `IFCINTEGER(${number})`),
    ];
    return [
      this.set("Identity Data", [...identity, ...this.common("Identity", 4, variant)]),
      this.set("Mechanical", [
        this.single("RatedPower", `IFCPOWERMEASURE(${real(power)})`),
        ...this.common("Mechanical", 4, variant),
      ]),
      this.set("Constraints", this.common("Constraint", 18, variant)),
    ];
  }

  /** A placement and a faceted shape, as the two attributes that refer to them. */
  geometry(faces: number): string {
    const { out } = this;
    if (!faces) return "$,$";
    const point = () => out.add("IFCCARTESIANPOINT", `(${[0, 0, 0].map(() => (out.random() * 90_000).toFixed(9))})`);
    const points = Array.from({ length: faces + 2 }, point);
    const shell = points
      .slice(2)
      .map((_, i) =>
        out.add(
          "IFCFACE",
          `(${out.add("IFCFACEOUTERBOUND", `${out.add("IFCPOLYLOOP", `(${points.slice(i, i + 3)})`)},.T.`)})`,
        ),
      );
    const body = out.add(
      "IFCSHAPEREPRESENTATION",
      `${this.context},'Body','Brep',(${out.add("IFCFACETEDBREP", out.add("IFCCLOSEDSHELL", `(${shell})`))})`,
    );
    return `${out.add("IFCLOCALPLACEMENT", `$,${out.add("IFCAXIS2PLACEMENT3D", `${points[0]},$,$`)}`)},${out.add("IFCPRODUCTDEFINITIONSHAPE", `$,$,(${body})`)}`;
  }
}
