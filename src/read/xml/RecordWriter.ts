import { append, groupBy, unique } from "../../base/index.js";
import type { IfcClass } from "../../standard/index.js";
import { NO_VALUE, stepList } from "../step/index.js";

/** A record whose attributes are still coming in. */
export interface XmlRecord {
  instance: number;
  ifcClass: IfcClass;
  line: number;
  /** Whether other elements can refer to it. */
  hasId: boolean;
  parameters: (string | undefined)[];
}

/** An element that comes later may still add itself to one of these, by way of an inverse attribute. */
const SHARED = ["IfcRelationship", "IfcResourceLevelRelationship", "IfcPresentationLayerAssignment"];

/** A slice of a text keeps all of that text in memory. */
const detached = (text: string) => (text.length > 12 ? Buffer.from(text).toString() : text);

/** Numbers the records of an ifcXML file and writes them as STEP, one to a line, remembering where each came from. */
export class RecordWriter {
  private readonly instances = new Map<string, number>();
  private readonly undefinedIds = new Map<number, string>();
  private count = 0;
  /** By instance: the attributes that it has because others name it in an inverse one. */
  private readonly implied = new Map<number, [attribute: string, holder: number][]>();
  private readonly held: XmlRecord[] = [];
  private pieces: string[] = [];
  private lines = new Uint32Array(1024);
  private lineCount = 0;

  /** The line of the XML that a line of the STEP text stands for. */
  lineOf(stepLine: number): number {
    return this.lines[Math.min(stepLine, this.lineCount) - 1] ?? 1;
  }

  /** The id that an instance number stands for, where no element has it. */
  missingIdOf(instance: number): string | undefined {
    return this.undefinedIds.get(instance);
  }

  referTo(id: string): number {
    const known = this.instances.get(id);
    if (known !== undefined) return known;
    const own = detached(id);
    this.instances.set(own, ++this.count);
    this.undefinedIds.set(this.count, own);
    return this.count;
  }

  /** Undefined for an id that an earlier element has. */
  define(id: string): number | undefined {
    const instance = this.referTo(id);
    return this.undefinedIds.delete(instance) ? instance : undefined;
  }

  unnamed(): number {
    return ++this.count;
  }

  imply(instance: number, attribute: string, holder: number): void {
    append(this.implied, instance, [attribute, holder]);
  }

  add(record: XmlRecord): void {
    if (!record.hasId || !SHARED.some((name) => record.ifcClass.lineage.has(name))) this.write(record);
    else this.held.push({ ...record, parameters: record.parameters.map((spelt) => spelt && detached(spelt)) });
  }

  private write({ instance, ifcClass, line, parameters }: XmlRecord): void {
    for (const [name, named] of groupBy(this.implied.get(instance) ?? [], ([attribute]) => attribute)) {
      const position = ifcClass.positions.get(name) ?? -1;
      const holders = named.map(([, holder]) => `#${holder}`);
      if (ifcClass.attributes[position]?.listSizes.length)
        parameters[position] = stepList(unique([...(parameters[position]?.match(/#\d+/g) ?? []), ...holders]));
      else if (position >= 0 && (parameters[position] ?? NO_VALUE) === NO_VALUE) parameters[position] = holders[0];
    }
    this.implied.delete(instance);
    const spelt = ifcClass.attributes.map(({ name }, position) =>
      ifcClass.derived.includes(name) ? "*" : (parameters[position] ?? NO_VALUE),
    );
    this.writeLine(`#${instance}=${ifcClass.name.toUpperCase()}${stepList(spelt)};`, line);
  }

  writeLine(text: string, line: number): void {
    if (this.lineCount === this.lines.length) {
      const longer = new Uint32Array(this.lineCount * 2);
      longer.set(this.lines);
      this.lines = longer;
    }
    this.lines[this.lineCount++] = line;
    this.pieces.push(text, "\n");
  }

  finish(line: number): void {
    for (const record of this.held.splice(0)) this.write(record);
    for (const text of ["ENDSEC;", "END-ISO-10303-21;"]) this.writeLine(text, line);
    this.instances.clear();
    this.implied.clear();
  }

  /** What was written since the last call. */
  take(): Buffer {
    const bytes = Buffer.from(this.pieces.join(""), "latin1");
    this.pieces = [];
    return bytes;
  }
}
