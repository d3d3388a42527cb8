// IFC2X3 writes each attribute as an element. IFC4 writes plain ones as XML attributes, lets an attribute's element be
// the record itself, and nests records under inverse attributes. Writers mix the two, so both are taken everywhere.

import { once, quoted } from "../../base/index.js";
import type { IfcClass, SchemaVersion } from "../../standard/index.js";
import { classInAnyVersion, classNamed, inverseNamed } from "../../standard/index.js";
import { NO_VALUE } from "../step/index.js";
import type { RecordWriter, XmlRecord } from "./RecordWriter.js";
import { Slot } from "./Slot.js";
import { XmlHeader } from "./XmlHeader.js";
import { localNameOf, type XmlAttributes, type XmlSink } from "./XmlScanner.js";
import { listSizesOf, plainTypeOf } from "./xmlValues.js";

/** Takes a value as STEP spells it, and the `pos` of its element. */
type Take = (spelt: string, position?: string) => void;

/** An open element. */
interface Frame {
  open(name: string, attributes: XmlAttributes, line: number): Frame;
  text?(text: string): void;
  close?(): void;
}

const IGNORED: Frame = { open: () => IGNORED };

/** The XML attributes that are about the XML, and hold no value of a record. */
const MARKUP = /:|^(id|ref|href|path|pos|proxy|edo|cType|itemType|arraySize|xmlns)$/;

function prefixed(attributes: XmlAttributes, name: string): string | undefined {
  for (const key in attributes) if (key.endsWith(name) && key.at(-name.length - 1) === ":") return attributes[key];
  return undefined;
}

const referenceIn = (attributes: XmlAttributes) => attributes.ref ?? attributes.href?.replace(/^#/, "");

function describesRecord(attributes: XmlAttributes): boolean {
  for (const key in attributes)
    if (key === "ref" || key === "href" || key.endsWith(":type") || !MARKUP.test(key)) return true;
  return false;
}

/** Turns the elements of an ifcXML file into records. */
export class IfcXmlReader implements XmlSink {
  private readonly header = new XmlHeader();
  private readonly frames: Frame[] = [];
  private version: SchemaVersion | undefined;
  private line = 1;

  constructor(
    private readonly records: RecordWriter,
    private readonly report: (message: string, line: number) => void,
  ) {}

  open(name: string, attributes: XmlAttributes, line: number): void {
    this.line = line;
    this.frames.push((this.frames.at(-1) ?? this.outer("")).open(name, attributes, line));
  }

  text(text: string): void {
    this.frames.at(-1)?.text?.(text);
  }

  close(): void {
    this.frames.pop()?.close?.();
  }

  finish(): void {
    this.begin();
    this.records.finish(this.line);
  }

  /** The schema is known once the first record comes. */
  private begin(): SchemaVersion {
    if (this.version) return this.version;
    const { name, version } = this.header.schema(this.line);
    for (const text of this.header.stepLines(name)) this.records.writeLine(text, 1);
    this.version = version;
    return version;
  }

  private readonly classOf = once(
    (name: string): IfcClass | null => classNamed(name, this.begin()) ?? classInAnyVersion(name) ?? null,
  );

  /** An element around the records: the root, a header or one of its fields. */
  private outer(field: string): Frame {
    let content = "";
    return {
      open: (name, attributes, line) => {
        if (!this.version) this.header.open(name, attributes, line);
        return /^Ifc[A-Z]/.test(name) && this.frames.length ? this.record(name, attributes, line) : this.outer(name);
      },
      text: (text) => {
        if (content.length < 1000) content += text;
      },
      close: () => this.header.take(field, content),
    };
  }

  /** An element that is a record, or a reference to one. */
  private record(name: string, attributes: XmlAttributes, line: number, take?: Take): Frame {
    const { records } = this;
    const reference = referenceIn(attributes);
    if (reference !== undefined) take?.(`#${records.referTo(reference)}`, attributes.pos);
    if (reference !== undefined || prefixed(attributes, "nil") === "true") return IGNORED;

    const className = localNameOf(prefixed(attributes, "type") ?? name);
    const ifcClass = this.classOf(className);
    const { id } = attributes;
    const named = id === undefined ? undefined : records.define(id);
    if (id !== undefined && named === undefined)
      this.report(`The id ${quoted(id)} is used again; references to it lead to its first element.`, line);
    const instance = named ?? records.unnamed();
    take?.(`#${instance}`, attributes.pos);
    if (!ifcClass) {
      records.writeLine(`#${instance}=${className.toUpperCase().replace(/\W/g, "_")}();`, line);
      return this.outer("");
    }

    const record: XmlRecord = { instance, ifcClass, line, hasId: id !== undefined, parameters: [] };
    for (const key in attributes) if (!MARKUP.test(key)) this.plainAttribute(record, key, attributes[key] as string);
    return { open: (...element) => this.attribute(record, ...element), close: () => records.add(record) };
  }

  private reportUnknown({ ifcClass }: XmlRecord, name: string, line: number): void {
    this.report(`${ifcClass.name} has no attribute ${quoted(name)} in ${ifcClass.version}; it was left out.`, line);
  }

  private spelt(slot: Slot, line: number): string {
    return slot.spelt(
      (text) => void this.report(`${quoted(text.trim())} is no ${slot.type}; it was read as null.`, line),
    );
  }

  private plainAttribute(record: XmlRecord, name: string, text: string): void {
    const position = record.ifcClass.positions.get(name) ?? -1;
    const attribute = record.ifcClass.attributes[position];
    if (!attribute) return void this.reportUnknown(record, name, record.line);
    const slot = new Slot(attribute.type, listSizesOf(attribute.type, attribute.listSizes));
    slot.text = text;
    record.parameters[position] = this.spelt(slot, record.line);
  }

  /** An element in a record. */
  private attribute(record: XmlRecord, name: string, attributes: XmlAttributes, line: number): Frame {
    const position = record.ifcClass.positions.get(name) ?? -1;
    const attribute = record.ifcClass.attributes[position];
    if (attribute) {
      const rowLength = Number((attributes.arraySize ?? prefixed(attributes, "arraySize"))?.split(" ")[1] ?? 0);
      const slot = new Slot(
        attribute.type,
        listSizesOf(attribute.type, attribute.listSizes),
        rowLength >= 1 ? Math.floor(rowLength) : 0,
      );
      return this.value(slot, attributes, line, (spelt) => {
        record.parameters[position] = spelt;
      });
    }
    const inverse = inverseNamed(record.ifcClass, name);
    if (!inverse) {
      this.reportUnknown(record, name, line);
      return this.outer("");
    }
    const imply: Take = (spelt) => this.records.imply(Number(spelt.slice(1)), inverse.attribute, record.instance);
    return this.value(new Slot(inverse.type, [0]), attributes, line, () => {}, imply);
  }

  /** An element that holds a value: as its text, as its children, or by being a record itself. */
  private value(
    slot: Slot,
    attributes: XmlAttributes,
    line: number,
    done: Take,
    take: Take = (...item) => slot.add(...item),
  ): Frame {
    const isPlain = plainTypeOf(slot.type) !== undefined && slot.type !== "IfcPropertySetDefinitionSet";
    if (prefixed(attributes, "nil") === "true" && referenceIn(attributes) === undefined) return IGNORED;
    const asRecord = () => this.record(slot.type, attributes, line, take);
    const isRecord =
      !isPlain && describesRecord(attributes) && !plainTypeOf(localNameOf(prefixed(attributes, "type") ?? ""));
    let own = isRecord ? asRecord() : undefined;
    return {
      open: (name, inner, innerLine) => {
        const isItem = /^Ifc[A-Z]|^Seq-|-wrapper$/.test(name);
        if (!isItem && !isPlain) own ??= asRecord();
        return own ? own.open(name, inner, innerLine) : this.item(slot, name, inner, innerLine, take);
      },
      text: (text) => {
        if (!own && slot.isEmpty) slot.text += text;
      },
      close: () => {
        own?.close?.();
        done(this.spelt(slot, line), attributes.pos);
      },
    };
  }

  /** One of the children that make a value. */
  private item(outer: Slot, name: string, attributes: XmlAttributes, line: number, take: Take): Frame {
    if (name.startsWith("Seq-"))
      return this.value(new Slot(outer.type, outer.listSizes.slice(1)), attributes, line, take);
    const type = name.replace(/-wrapper$/, "");
    const isValue =
      type !== name || plainTypeOf(type) || (!this.classOf(type) && (type === outer.type || type.endsWith("Enum")));
    if (!isValue) return this.record(name, attributes, line, take);
    // Only a select names the type of its value.
    if (type === outer.type || plainTypeOf(outer.type) || !type.startsWith("Ifc"))
      return this.value(new Slot(outer.type, type === outer.type ? listSizesOf(type) : []), attributes, line, take);
    return this.value(new Slot(type, listSizesOf(type)), attributes, line, (spelt, position) =>
      take(spelt === NO_VALUE ? spelt : `${type.toUpperCase().replace(/\W/g, "_")}(${spelt})`, position),
    );
  }
}
