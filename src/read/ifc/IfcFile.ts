import { append, DEFAULT_FILE_LIMITS, FileError, type FileLimits, once, quoted } from "../../base/index.js";
import { type FileEntity, type FindingCode, Findings } from "../../model/index.js";
import type { IfcClass, SchemaVersion } from "../../standard/index.js";
import {
  classInAnyVersion,
  classNamed,
  draftClassNamed,
  draftOf,
  isDraftSchema,
  schemaVersionOf,
} from "../../standard/index.js";
import type { Header, Source, Value, ValueFault } from "../step/index.js";
import {
  ABSENT,
  ParameterParser,
  RecordSyntaxError,
  RecordTable,
  Reference,
  readStepFile,
  Typed,
  watchedSource,
} from "../step/index.js";
import { StepText } from "../xml/index.js";
import { IfcRecord, plainValue } from "./IfcRecord.js";

/** Shapes, placements and looks: most of a file's bytes, which only meshing reads. */
const GEOMETRY =
  /^Ifc(Representation|ProductRepresentation|ObjectPlacement|ProfileDef|Presentation|ConnectionGeometry|Colour|SurfaceStyle|SurfaceTexture|Texture|ShapeAspect|CurveStyle|PreDefinedItem|GridAxis|VirtualGridIntersection)/;

const VALUE_FAULTS: Record<ValueFault, [FindingCode, string]> = {
  "raw UTF-8": ["TEXT_ENCODING", "holds letters that should be escaped; they were read as UTF-8"],
  "raw Windows-1252": [
    "TEXT_ENCODING",
    "holds letters that should be escaped and are not UTF-8; they were read as Windows-1252",
  ],
  "broken escape": ["TEXT_ENCODING", "holds a broken escape; what could not be decoded is kept as written"],
  "not a finite number": ["MALFORMED_RECORD", "holds a number that is not finite; it was read as null"],
  "derived value": ["MALFORMED_RECORD", "has * where a value or $ is due; it was read as null"],
};

export interface ReadOptions {
  limits?: FileLimits;
  progress?: (fraction: number) => void;
  /** Which classes of shapes and looks to keep all the same. */
  keeps?: (ifcClass: IfcClass) => boolean;
}

/** A file's records, parsed on demand. Each is checked the first time, and its faults become findings. */
export class IfcFile {
  readonly findings = new Findings();
  schema = "";
  version: SchemaVersion = "IFC4";
  authoringTool: string | undefined;
  hasShapes = false;
  private records = new RecordTable();
  private readonly classes: IfcClass[] = [];
  private checked = new Uint8Array(0);
  private readonly faults = new Set<ValueFault>();
  private readonly parser: ParameterParser;
  private depth = 0;

  private readonly text: StepText;

  private constructor(
    source: Source,
    private readonly limits: FileLimits,
    private readonly keeps: ReadOptions["keeps"],
  ) {
    this.parser = new ParameterParser(limits, (fault) => this.faults.add(fault));
    this.text = new StepText(source, limits, this.reportDamage);
  }

  static async read(source: Source, { limits = DEFAULT_FILE_LIMITS, progress, keeps }: ReadOptions): Promise<IfcFile> {
    const file = new IfcFile(progress ? watchedSource(source, progress) : source, limits, keeps);
    const { text } = file;
    file.records = await readStepFile(text, limits, {
      header: (header) => file.takeHeader(header),
      kindOf: (name, line) => file.kindOf(name, line),
      damaged: file.reportDamage,
      lineOf: (line) => text.xml?.lineOf(line) ?? line,
    });
    file.checked = new Uint8Array(file.records.count);
    return file;
  }

  private readonly reportDamage = (message: string, line: number) =>
    this.findings.add("MALFORMED_RECORD", message, line);

  private takeHeader(header: Header): void {
    const names = (header.get("FILE_SCHEMA") ?? []).flat().filter((name) => typeof name === "string");
    const known = names.find(schemaVersionOf);
    if (!known) {
      const cause = names[0]
        ? `The schema ${JSON.stringify(names[0].slice(0, 60))} is not supported`
        : "The header names no schema";
      throw new FileError("UNSUPPORTED_SCHEMA", `${cause}. Export as IFC2X3, IFC4, IFC4X1, IFC4X2 or IFC4X3.`);
    }
    this.schema = known;
    this.version = schemaVersionOf(known) as SchemaVersion;
    const [, , , , preprocessor, system] = header.get("FILE_NAME") ?? [];
    this.authoringTool = [system, preprocessor].find((text): text is string => typeof text === "string" && text !== "");
  }

  private kindOf(name: string, line: number): number | null {
    const ofDraft = () =>
      isDraftSchema(this.schema) ? (draftClassNamed(name) ?? classNamed(name, "IFC4X2")) : undefined;
    const own = classNamed(name, this.version) ?? ofDraft();
    const found = own ?? classInAnyVersion(name);
    const geometry = found && [...found.lineage].some((ancestor) => GEOMETRY.test(ancestor));
    this.hasShapes ||= Boolean(found?.lineage.has("IfcObjectPlacement") || found?.lineage.has("IfcRepresentation"));
    if (!own && !geometry) {
      const outcome = found ? `were read as in ${found.version}` : "were left out";
      this.findings.add(
        "UNKNOWN_CLASS",
        `${found?.name ?? name.slice(0, 80)} is no class of ${this.schema}; its records ${outcome}.`,
        line,
      );
    }
    return found && (!geometry || this.keeps?.(found)) ? this.classes.push(found) - 1 : null;
  }

  /** The records of a class and its subclasses, in file order. */
  all(className: string): Generator<IfcRecord> {
    return this.ofClasses(({ lineage }) => lineage.has(className));
  }

  *ofClasses(test: (ifcClass: IfcClass) => boolean): Generator<IfcRecord> {
    const wanted = this.classes.map(test);
    if (!wanted.includes(true)) return;
    for (let index = 0; index < this.records.count; index++) {
      const record = wanted[this.records.kindOf(index)] ? this.at(index) : undefined;
      if (record) yield record;
    }
  }

  /** The records of a class that hold another in an attribute. */
  holdersOf(className: string, attribute: string, index: number): IfcRecord[] {
    return (this.holders(`${className}.${attribute}`).get(index) ?? []).flatMap((holder) => this.at(holder) ?? []);
  }

  private readonly holders = once((path: string) => {
    const [className = "", attribute = ""] = path.split(".");
    const found = new Map<number, number[]>();
    for (const record of this.all(className))
      for (const target of record.targets(attribute)) append(found, target, record.index);
    return found;
  });

  /** The index of the record that a reference leads to; negative if there is none that we keep. */
  indexOf(value: Value | undefined): number {
    return value instanceof Reference ? this.records.find(value.id) : ABSENT;
  }

  /** Undefined for a damaged record. */
  at(index: number): IfcRecord | undefined {
    if (index < 0) return undefined;
    const first = this.checked[index] === 0;
    this.checked[index] = 1;
    if (this.faults.size) this.faults.clear();
    try {
      const values = this.records.parse(index, this.parser);
      const record = new IfcRecord(this, index, this.classOf(index, values), values);
      if (first) this.check(record);
      return record;
    } catch (error) {
      if (error instanceof FileError) throw new FileError(error.code, error.message, this.lineOf(index));
      if (!(error instanceof RecordSyntaxError)) throw error;
      if (first) this.report("MALFORMED_RECORD", index, `was left out: ${error.message}`);
      return undefined;
    }
  }

  /** The drafts of IFC4X3 differ among themselves, and some files name the final version for one. So the values decide. */
  private classOf(index: number, values: Value[]): IfcClass {
    const final = this.classes[this.records.kindOf(index)] as IfcClass;
    const draft = this.version === "IFC4X3" ? draftOf(final) : final;
    if (draft === final || values.length !== draft.attributes.length) return final;
    if (values.length !== final.attributes.length) return draft;
    if (draft.attributes.at(-1)?.type === "IfcBoolean")
      return typeof plainValue(values.at(-1)) === "boolean" ? draft : final;
    return isDraftSchema(this.schema) ? draft : final;
  }

  /** A record's parameters as the file spells them, with one character for each byte. */
  textOf(index: number): string {
    return this.records.parse(index, { parse: (text, start, end) => text.slice(start, end) });
  }

  get highestInstance(): number {
    return this.records.highestId;
  }

  lineOf(index: number): number {
    return this.records.lineOf(index);
  }

  instanceOf(index: number): number {
    return this.records.idOf(index);
  }

  /** Adds a finding that starts with the record's number and class. */
  report(code: FindingCode, index: number, predicate: string, entity?: FileEntity): void {
    const { records } = this;
    const message = () => {
      const id = records.idOf(index);
      return `${Number.isNaN(id) || this.text.xml ? "This" : `#${id}`} ${this.classes[records.kindOf(index)]?.name} ${predicate}.`;
    };
    this.findings.add(code, message, entity ?? this.lineOf(index));
  }

  /** Reads each record once with `read`; a record that leads back to itself gives undefined there, and a finding. */
  memoize<Result>(read: (record: IfcRecord) => Result | undefined): (index: number) => Result | undefined {
    const pages: (Result | null | undefined)[][] = [];
    const open = new Set<number>();
    return (index) => {
      if (index < 0) return undefined;
      pages[index >>> 10] ??= new Array(1024);
      const page = pages[index >>> 10] as (Result | null | undefined)[];
      const known = page[index & 1023];
      if (known !== undefined) return known ?? undefined;
      if (open.has(index)) return void this.report("CYCLE", index, "is defined by way of itself; the loop was cut");
      if (++this.depth > this.limits.nesting) {
        const message = `Definitions nest more than ${this.limits.nesting} deep (PLENUM_MAX_FILE_NESTING).`;
        throw new FileError("LIMIT_EXCEEDED", message, this.lineOf(index));
      }
      const record = this.at(index);
      // Single values are most of a file, and lead nowhere that could lead back.
      const guarded = record?.ifcClass.name !== "IfcPropertySingleValue";
      if (guarded) open.add(index);
      const result = record && read(record);
      if (guarded) open.delete(index);
      this.depth--;
      page[index & 1023] = result ?? null;
      return result;
    };
  }

  private check({ index, ifcClass, values }: IfcRecord): void {
    if (ifcClass.derived.length) this.faults.delete("derived value");
    if (this.faults.size)
      for (const fault of this.faults) this.report(VALUE_FAULTS[fault][0], index, VALUE_FAULTS[fault][1]);
    const expected = ifcClass.attributes.length;
    if (values.length !== expected && !/^IFC2X2?(_|$)/i.test(this.schema)) {
      const outcome = values.length < expected ? "the missing ones were read as null" : "the surplus was left out";
      this.report(
        "MALFORMED_RECORD",
        index,
        `has ${values.length} attributes where ${ifcClass.version} has ${expected}; ${outcome}`,
      );
    }
    this.checkReferences(index, values);
  }

  private checkReferences(index: number, value: Value): void {
    if (value === null || typeof value !== "object") return;
    if (value instanceof Reference) {
      if (this.records.find(value.id) === ABSENT)
        this.report(
          "DANGLING_REFERENCE",
          index,
          `refers to ${this.text.xml ? `the id ${quoted(this.text.xml.missingIdOf(value.id) ?? "")}` : `#${value.id}`}, which does not exist`,
        );
    } else if (value instanceof Typed) this.checkReferences(index, value.value);
    else if (Array.isArray(value)) for (const item of value) this.checkReferences(index, item);
  }
}
