import { compareText } from "../../base/index.js";
import type { Classification, DocumentReference, Origin } from "../../model/index.js";
import type { IfcRecord } from "./IfcRecord.js";

// IFC2X3 calls it ItemReference, or DocumentId.
const identificationOf = (record: IfcRecord | undefined) =>
  record?.text("Identification") ?? record?.text("ItemReference") ?? record?.text("DocumentId");

const MAX_CLASSIFICATION_DEPTH = 32;

export function readClassification(record: IfcRecord): Classification {
  if (record.is("IfcClassification")) return { system: record.text("Name"), origin: "OWN" };
  if (record.is("IfcClassificationNotation")) {
    return {
      code: record
        .followAll("NotationFacets")
        .map((facet) => facet.text("NotationValue"))
        .join(" "),
      origin: "OWN",
    };
  }
  // From IFC4 on, a reference may hang on a broader reference, and only the top names the system.
  let source = record.follow("ReferencedSource");
  for (let depth = 0; source?.is("IfcClassificationReference") && depth < MAX_CLASSIFICATION_DEPTH; depth++) {
    source = source.follow("ReferencedSource");
  }
  return { system: source?.text("Name"), code: identificationOf(record), name: record.text("Name"), origin: "OWN" };
}

export function readDocument(record: IfcRecord): DocumentReference {
  const other = record.follow("ReferencedDocument") ?? record.followAll("DocumentReferences")[0];
  const text = (attribute: string) => record.text(attribute) ?? other?.text(attribute);
  return {
    identification: identificationOf(record) ?? identificationOf(other),
    name: text("Name"),
    description: text("Description"),
    purpose: text("Purpose"),
    location: text("Location"),
    origin: "OWN",
  };
}

/** An entity's own references and then its type's, each once, in an order that the file's does not affect. */
export function withInherited<Item extends { origin: Origin }>(
  own: Item[] = [],
  ofType: Item[] = [],
): Item[] | undefined {
  if (!own.length && !ofType.length) return undefined;
  const found = new Map<string, Item>();
  for (const [origin, items] of [
    ["OWN", own],
    ["TYPE", ofType],
  ] as const) {
    const signed = items.map((item) => [JSON.stringify({ ...item, origin: undefined }), item] as const);
    for (const [signature, item] of signed.sort(([a], [b]) => compareText(a, b))) {
      if (!found.has(signature)) found.set(signature, origin === item.origin ? item : { ...item, origin });
    }
  }
  return [...found.values()];
}
