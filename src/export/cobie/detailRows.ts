import { type DocumentReference, isPlaceholder, type Origin, type Property } from "../../model/index.js";
import { cellFrom, valuesOfFact } from "../cellOf.js";
import { provenanceOf } from "./assetRows.js";
import type { Row } from "./columns.js";
import type { Item } from "./Item.js";
import { mendingSetOf } from "./rules.js";
import type { SheetEntry, Workbook } from "./Workbook.js";

/** Document and Attribute can be longer than all other sheets together, so they are made as they are written. */
async function* rowsFor(
  book: Workbook,
  entries: SheetEntry[],
  rowsOf: (item: Item, entry: SheetEntry, isOwn: (origin: Origin) => boolean) => Row[],
): AsyncGenerator<Row[]> {
  let index = 0;
  for await (const items of book.items(entries.map(({ keys }) => keys))) {
    const rows: Row[] = [];
    for (const item of items) {
      const entry = entries[index++] as SheetEntry;
      const shared = { ...provenanceOf(entry.row), SheetName: entry.sheet, RowName: entry.row.Name };
      // What a component has from its type stands once, with the type.
      for (const row of rowsOf(item, entry, (origin) => origin !== "TYPE" || entry.sheet !== "Component"))
        rows.push(Object.assign(row, shared));
    }
    yield rows;
  }
}

function documentRow(book: Workbook, document: DocumentReference): Row {
  const { name, identification, location = "", description, purpose } = document;
  const cut = Math.max(location.lastIndexOf("/"), location.lastIndexOf("\\")) + 1;
  const Name = book.uniqueName(
    "Document",
    name?.trim() || identification?.trim() || location.slice(cut).trim() || "Document",
  );
  const mended = (column: string) => book.context?.inSet(mendingSetOf("Document", Name), column);
  return {
    Name,
    Category: mended("Category") ?? purpose,
    Stage: "Submitted",
    Directory: mended("Directory") ?? location.slice(0, cut),
    File: mended("File") ?? location.slice(cut),
    ExtObject: "IfcDocumentReference",
    ExtIdentifier: identification,
    Description: description,
    Reference: location,
  };
}

export function documentRows(book: Workbook): AsyncGenerator<Row[]> {
  const documented = book.entries.filter(({ hasDocuments }) => hasDocuments);
  return rowsFor(book, documented, (item, _, isOwn) => {
    const own = item.copies.flatMap(({ entity }) => entity.documents?.filter(({ origin }) => isOwn(origin)) ?? []);
    const distinct = new Map(own.map((document) => [JSON.stringify(document), document]));
    return [...distinct.values()].map((document) => documentRow(book, document));
  });
}

export const attributeRows = (book: Workbook): AsyncGenerator<Row[]> =>
  rowsFor(book, book.entries, (item, entry, isOwn) => {
    const rows = new Map<string, Row>();
    function add({ set, fact }: Property): void {
      const Value = cellFrom(valuesOfFact(fact));
      if (isPlaceholder({ name: fact.name, value: Value })) return;
      // A name is unique within the row that it describes; a second value for it is told apart by its set.
      const isFree = (name: string) => (rows.get(name.toLowerCase())?.Value ?? Value) === Value;
      let Name = fact.name || set;
      if (!isFree(Name)) Name = `${set}.${fact.name}`;
      if (!isFree(Name)) Name = `${Name} (${rows.size})`;
      const Unit = typeof Value === "number" ? fact.unit?.symbol : undefined;
      if (!rows.has(Name.toLowerCase()))
        rows.set(Name.toLowerCase(), {
          Name,
          Category: "Submitted",
          Value,
          Unit,
          ExtObject: set,
          Description: fact.description,
        });
    }
    for (const { sets } of item.copies)
      for (const { properties } of sets)
        for (const property of properties)
          if (isOwn(property.origin) && !entry.used.has(property.fact.name)) add(property);
    return [...rows.values()];
  });
