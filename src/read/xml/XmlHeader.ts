import { FileError, quoted } from "../../base/index.js";
import { type SchemaVersion, schemaVersionOf } from "../../standard/index.js";
import { stepList, stepString } from "../step/index.js";
import type { XmlAttributes } from "./XmlScanner.js";

const ROOTS = /^(ifcXML|iso_10303_28|uos)$/i;
const SCHEMA_NAME = /IFC_?(2X[23]?|4(?:[X_][1-9](?!\d))?)(?![\dX])|IFC_?\d\w*/i;
const FIELDS = [
  "name",
  "time_stamp",
  "author",
  "organization",
  "preprocessor_version",
  "originating_system",
  "authorization",
];

function otherKindOf(root: string): string {
  if (root === "ids") return "This is an IDS file, which holds requirements and no model";
  if (root === "gbXML") return "This is gbXML; export the model as IFC";
  if (root === "ifc")
    return "This is IfcConvert's summary of a model, not ifcXML; import the file that it was made from";
  return `This is XML of another kind: its root is <${root.slice(0, 60)}>, where ifcXML has <ifcXML> or <iso_10303_28>`;
}

/** What an ifcXML file says of itself before its first record. */
export class XmlHeader {
  private readonly fields = new Map<string, string>();
  /** A namespace names the schema more surely than anything else does. */
  private readonly namespaces: string[] = [];
  private readonly hints: string[] = [];
  private hasRoot = false;

  open(name: string, attributes: XmlAttributes, line: number): void {
    if (!this.hasRoot && !ROOTS.test(name))
      throw new FileError("NOT_IFC", `Not an IFC file. ${otherKindOf(name)}.`, line);
    this.hasRoot = true;
    for (const [key, value] of Object.entries(attributes)) {
      if (key.startsWith("xmlns")) this.namespaces.push(value);
      else if (/schema|configuration|express/i.test(key)) this.hints.push(value);
    }
  }

  take(field: string, text: string): void {
    if (FIELDS.includes(field) && !this.fields.has(field)) this.fields.set(field, text.trim());
  }

  schema(line: number): { name: string; version: SchemaVersion } {
    const spelt = [...this.namespaces, ...this.hints].map((text) => SCHEMA_NAME.exec(text)?.[0]).find(Boolean);
    const name = spelt?.toUpperCase().replace(/^IFC_/, "IFC").replace("4_", "4X") ?? "";
    const version = schemaVersionOf(name);
    if (version) return { name, version };
    const cause = name ? `The schema ${quoted(name)} is not supported` : "The file's namespaces name no version of IFC";
    throw new FileError("UNSUPPORTED_SCHEMA", `${cause}. Export as IFC2X3, IFC4 or IFC4X3.`, line);
  }

  stepLines(schema: string): string[] {
    const values = FIELDS.map((field) => {
      const text = stepString(this.fields.get(field) ?? "");
      return field === "author" || field === "organization" ? `(${text})` : text;
    });
    return [
      "ISO-10303-21;",
      "HEADER;",
      "FILE_DESCRIPTION((''),'2;1');",
      `FILE_NAME${stepList(values)};`,
      `FILE_SCHEMA(('${schema}'));`,
      "ENDSEC;",
      "DATA;",
    ];
  }
}
