import { compareText } from "../../base/index.js";
import type { Classification, DocumentReference, Origin } from "../../model/index.js";
import type { IfcFile } from "./IfcFile.js";
import type { IfcRecord } from "./IfcRecord.js";

// IFC2X3 calls it ItemReference, or DocumentId.
const identificationOf = (record: IfcRecord | undefined) =>
  record?.text("Identification") ?? record?.text("ItemReference") ?? record?.text("DocumentId");

const MAX_CLASSIFICATION_DEPTH = 32;

/** A code, and those that it falls under, the nearest first. */
function chainFrom(start: IfcRecord, broaderOf: (record: IfcRecord) => IfcRecord | undefined): IfcRecord[] {
  const chain = [start];
  for (let next = broaderOf(start); next && chain.length <= MAX_CLASSIFICATION_DEPTH; next = broaderOf(next)) {
    if (chain.some(({ index }) => index === next?.index)) break;
    chain.push(next);
  }
  return chain;
}

function classificationOf(
  system: string | undefined,
  [own, ...broader]: Pick<Classification, "code" | "name">[],
): Classification {
  return { system, ...own, broader: broader.length ? broader : undefined, origin: "OWN" };
}

function documentOf(own: IfcRecord, other: IfcRecord | undefined): DocumentReference {
  const text = (attribute: string) => own.text(attribute) ?? other?.text(attribute);
  return {
    identification: identificationOf(own) ?? identificationOf(other),
    name: text("Name"),
    description: text("Description"),
    purpose: text("Purpose"),
    location: text("Location"),
    origin: "OWN",
  };
}

/** Reads classifications and documents. */
export class ExternalReferences {
  readonly classificationAt: (index: number) => Classification | undefined;
  /** IFC2X3 lets one document lie in several places. */
  readonly documentsAt: (index: number) => DocumentReference[] | undefined;

  constructor(private readonly file: IfcFile) {
    this.classificationAt = file.memoize((record) => this.readClassification(record));
    this.documentsAt = file.memoize((record) => this.readDocuments(record));
  }

  private readClassification(record: IfcRecord): Classification {
    if (record.is("IfcClassification")) return { system: record.text("Name"), origin: "OWN" };
    if (record.is("IfcClassificationNotation")) return this.readNotation(record);
    // From IFC4 on, a reference may hang on a broader reference, and only the top names the system.
    const chain = chainFrom(record, (each) => each.follow("ReferencedSource"));
    const codes = chain.filter((each) => !each.is("IfcClassification"));
    return classificationOf(
      chain.find((each) => each.is("IfcClassification"))?.text("Name"),
      codes.map((each) => ({ code: identificationOf(each), name: each.text("Name") })),
    );
  }

  /** In IFC2X3 a notation has only the code. The item that shares its facet has the title, the system and the tree. */
  private readNotation(record: IfcRecord): Classification {
    const { file } = this;
    const facets = record.followAll("NotationFacets");
    const code = facets.map((facet) => facet.text("NotationValue")).join(" ");
    const [item] = file.holdersOf("IfcClassificationItem", "Notation", facets.at(-1)?.index ?? -1);
    if (!item) return { code, origin: "OWN" };
    const chain = chainFrom(item, ({ index }) =>
      file.holdersOf("IfcClassificationItemRelationship", "RelatedItems", index)[0]?.follow("RelatingItem"),
    );
    return classificationOf(
      chain.map((each) => each.follow("ItemOf")?.text("Name")).find(Boolean),
      chain.map((each) => ({
        code: each === item ? code : each.follow("Notation")?.text("NotationValue"),
        name: each.text("Title"),
      })),
    );
  }

  /** From IFC4 on a reference leads to its document. In IFC2X3 the document lists its references. */
  private readDocuments(record: IfcRecord): DocumentReference[] {
    const references = record.followAll("DocumentReferences");
    if (references.length) return references.map((reference) => documentOf(record, reference));
    const document =
      record.follow("ReferencedDocument") ??
      this.file.holdersOf("IfcDocumentInformation", "DocumentReferences", record.index)[0];
    return [documentOf(record, document)];
  }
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
