import { isPlaceholder, type Origin } from "../../model/index.js";
import { cellFrom, valuesOfFact } from "../cellOf.js";
import { provenanceOf } from "./assetRows.js";
import type { Item } from "./Item.js";
import { mendingSetOf } from "./rules.js";
import type { Row, SheetEntry, Workbook } from "./Workbook.js";

/** Document and Attribute can be longer than all other sheets together, so they are made as they are written. */
async function* rowsFor(
  book: Workbook,
  rowsOf: (item: Item, entry: SheetEntry, isOwn: (origin: Origin) => boolean) => Row[],
): AsyncGenerator<Row[]> {
  let index = 0;
  for await (const items of book.items(book.entries.map(({ keys }) => keys))) {
    yield items.flatMap((item) => {
      const entry = book.entries[index++] as SheetEntry;
      // What a component has from its type stands once, with the type.
      const rows = rowsOf(item, entry, (origin) => origin !== "TYPE" || entry.sheet !== "Component");
      return rows.map((row) => ({
        ...provenanceOf(entry.row),
        SheetName: entry.sheet,
        RowName: entry.row.Name,
        ...row,
      }));
    });
  }
}

export const documentRows = (book: Workbook): AsyncGenerator<Row[]> =>
  rowsFor(book, (item, _, isOwn) => {
    const documents = item.copies.flatMap(
      ({ entity }) => entity.documents?.filter(({ origin }) => isOwn(origin)) ?? [],
    );
    return [...new Map(documents.map((document) => [JSON.stringify(document), document])).values()].map((document) => {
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
    });
  });

export const attributeRows = (book: Workbook): AsyncGenerator<Row[]> =>
  rowsFor(book, (item, entry, isOwn) => {
    const rows = new Map<string, Row>();
    for (const { set, origin, fact } of item.copies.flatMap(({ sets }) =>
      sets.flatMap(({ properties }) => properties),
    )) {
      const Value = cellFrom(valuesOfFact(fact));
      if (!isOwn(origin) || entry.used.has(fact.name) || isPlaceholder({ name: fact.name, value: Value })) continue;
      // A name is unique within the row that it describes; a second value for it is told apart by its set.
      const Name = [fact.name || set, `${set}.${fact.name}`, `${set}.${fact.name} (${rows.size})`].find(
        (name) => (rows.get(name.toLowerCase())?.Value ?? Value) === Value,
      ) as string;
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
    return [...rows.values()];
  });
