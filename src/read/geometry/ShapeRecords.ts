import { append, FileError, type FileLimits, isPresent } from "../../base/index.js";
import { classInAnyVersion } from "../../standard/index.js";
import type { Spelling, StatementSink, Value } from "../step/index.js";
import { ParameterParser, RecordSyntaxError, Reference } from "../step/index.js";
import type { CleanCopy } from "./CleanCopy.js";
import type { References } from "./References.js";

/** What is done with the records of a class. */
type Handling = "copy" | "drop" | "product" | "shape" | "representation" | "voiding" | "project" | "mapped" | "styled";

/** The first class that fits decides. What the standard does not know is copied, and left to the engine. */
const HANDLINGS: [string, Handling][] = [
  ["IfcProduct", "product"],
  ["IfcProject", "project"],
  ["IfcRelVoidsElement", "voiding"],
  // The engine takes a body's colour from its material.
  ["IfcRelAssociatesMaterial", "copy"],
  ["IfcProductDefinitionShape", "shape"],
  ["IfcShapeModel", "representation"],
  ["IfcMappedItem", "mapped"],
  ["IfcStyledItem", "styled"],
  ...[
    "IfcRoot",
    "IfcProperty",
    "IfcPhysicalQuantity",
    "IfcOwnerHistory",
    "IfcPresentationLayerAssignment",
    "IfcTimeSeriesValue",
  ].map((name): [string, Handling] => [name, "drop"]),
];

const NO_BODY = /^(Axis|Box|FootPrint|Clearance|Lighting|Profile|Reference|CoG|Annotation|Plan|Outline|Row)$/i;
const NO_SURFACE = /Curve|Point|Annotation|BoundingBox|FillArea|Text|Vertex|Edge|Path/i;

/** 1 for a body, 2 for what stands in where there is none, and 0 for an axis, a clearance and the like. */
function rankOf(identifier: string, type: string): number {
  if (NO_BODY.test(identifier) || NO_SURFACE.test(type)) return 0;
  return /^(Body|Facetation)$/i.test(identifier) ? 1 : 2;
}

/** Copies a file's shape records, and holds back those that say which product has which shape. */
export class ShapeRecords implements StatementSink {
  /** By number. */
  readonly products = new Map<number, { placement?: number; shape?: number }>();
  readonly openings = new Map<number, number[]>();
  private readonly shapes = new Map<number, number[]>();
  private readonly ranks = new Map<number, number>();
  private readonly mappedItems = new Set<number>();
  private readonly styledItems = new Set<number>();
  private readonly kinds: { handling: Handling; name: Buffer }[] = [];
  private readonly parser: ParameterParser;
  private hasProject = false;

  constructor(
    private readonly copy: CleanCopy,
    private readonly references: References,
    limits: FileLimits,
  ) {
    this.parser = new ParameterParser(limits, () => {});
  }

  /** The representations that make up a shape's body. One that is missing might have been the body, and so counts. */
  bodyOf(shape: number): number[] {
    const all = this.shapes.get(shape) ?? [shape];
    const ofRank = (rank: number | undefined) => all.filter((number) => this.ranks.get(number) === rank);
    return [1, 2, undefined].map(ofRank).find((found) => found.length) ?? [];
  }

  /** Equal for two bodies that differ in nothing but where their products stand, as two doors of one type. */
  patternOf(representations: number[]): string {
    const { references } = this;
    const items = representations.flatMap((number) => references.targetsOf(number));
    const isInstance = (item: number) => this.mappedItems.has(item) && !this.styledItems.has(item);
    return items.map((item) => (isInstance(item) ? references.targetsOf(item).join(":") : item)).join();
  }

  kindOf(name: string): number {
    const lineage = classInAnyVersion(name)?.lineage;
    const handling = name ? (HANDLINGS.find(([ancestor]) => lineage?.has(ancestor))?.[1] ?? "copy") : "drop";
    return this.kinds.push({ handling, name: Buffer.from(`=${name}`) }) - 1;
  }

  instance(id: number, { kind }: Spelling, bytes: Buffer, start: number, end: number): void {
    const known = this.kinds[kind ?? -1];
    const number = this.references.numberFor(id);
    if (!known || !this.references.begin(number) || known.handling === "drop") return;
    const { handling, name } = known;
    if (handling === "project" && this.hasProject) return;
    if (handling === "copy" || handling === "project" || handling === "mapped" || handling === "styled") {
      this.copy.record(number, name, bytes, start, end);
      if (handling === "project") this.hasProject = true;
      else if (handling === "mapped") this.mappedItems.add(number);
      else if (handling === "styled") this.styledItems.add(this.references.targetsOf(number)[0] ?? 0);
      return;
    }
    // A representation's first reference is to its context, which meshing does not need.
    if (handling === "representation")
      this.copy.record(
        number,
        name,
        bytes,
        start,
        end,
        Number(/^\s*\(\s*#/.test(bytes.toString("latin1", start, start + 20))),
      );
    this.note(handling, number, this.parse(bytes.toString("latin1", start, end)));
  }

  private note(handling: Handling, number: number, values: Value[]): void {
    const target = (value: Value | undefined) =>
      value instanceof Reference ? this.references.numberFor(value.id) : undefined;
    if (handling === "product") {
      const [, , , , , placement, shape] = values;
      this.products.set(number, { placement: target(placement), shape: target(shape) });
    } else if (handling === "shape") {
      const [, , representations] = values;
      this.shapes.set(number, [representations].flat().map(target).filter(isPresent));
    } else if (handling === "representation") {
      const [, identifier, type] = values;
      this.ranks.set(number, rankOf(String(identifier ?? ""), String(type ?? "")));
    } else if (handling === "voiding") {
      const [host, opening] = values.slice(4).map(target);
      if (host && opening) append(this.openings, host, opening);
    }
  }

  /** The import has reported whatever is malformed. */
  private parse(text: string): Value[] {
    try {
      return this.parser.parse(text, 0, text.length);
    } catch (error) {
      if (error instanceof RecordSyntaxError || error instanceof FileError) return [];
      throw error;
    }
  }

  statement(text: string): boolean {
    return /^END-ISO-10303-21/i.test(text);
  }

  damaged(): void {}
}
