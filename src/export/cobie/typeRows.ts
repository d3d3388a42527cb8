import { append, type EntityKey, forEachPaced, isPresent, unique } from "../../base/index.js";
import { inIdOrder, keysIn, outgoingIn } from "../../building/index.js";
import { materialsIn } from "../../model/index.js";
import type { Cell } from "../table.js";
import type { Row } from "./columns.js";
import { Item } from "./Item.js";
import { isMissingCell } from "./rules.js";
import { byGlobalId } from "./things.js";
import type { SheetEntry, Workbook } from "./Workbook.js";

/** Columns of Type that hold the property of their own name. */
const SPECIFICATION = [
  "ReplacementCost",
  "ModelReference",
  "Shape",
  "Size",
  "Color",
  "Finish",
  "Grade",
  "Constituents",
  "Features",
  "AccessibilityPerformance",
  "CodePerformance",
  "SustainabilityPerformance",
];

const assetTypeOf = (text: Cell | undefined) =>
  /^fixed$/i.test(String(text)) ? "Fixed" : /^(non-?fixed|move?able)$/i.test(String(text)) ? "Moveable" : undefined;

/** What a type says of its product. Many exporters say it on each occurrence instead. */
const PRODUCT: Record<string, (item: Item) => Cell | undefined> = {
  Category: (item) => item.category,
  AssetType: (item) => assetTypeOf(item.value("AssetType", "AssetAccountingType")),
  Manufacturer: (item) => item.asset("manufacturer"),
  ModelNumber: (item) => item.asset("modelNumber"),
  WarrantyGuarantorParts: (item) => item.asset("warrantyGuarantor"),
  WarrantyDurationParts: (item) => item.years("WarrantyDurationUnit", "WarrantyDurationParts", "WarrantyPeriod"),
  WarrantyGuarantorLabor: (item) => item.value("WarrantyGuarantorLabor"),
  WarrantyDurationLabor: (item) => item.years("WarrantyDurationUnit", "WarrantyDurationLabor"),
  ExpectedLife: (item) => item.asset("expectedLifeYears"),
};
const IN_COLUMNS = [
  "Manufacturer",
  "ModelLabel",
  "ModelNumber",
  "ExpectedLife",
  "ServiceLifeDuration",
  "DurationUnit",
  "WarrantyGuarantorParts",
];
const IN_YEARS = { WarrantyDurationUnit: "year", DurationUnit: "year" };

type TypeRow = SheetEntry["row"];

async function typeColumns(book: Workbook, item: Item): Promise<Row> {
  const { entity } = item;
  const library = await book.reader.fileData(book.reader.revisionOf(entity.key), "library");
  for (const name of IN_COLUMNS) item.used.add(name);
  return {
    ...Object.fromEntries(SPECIFICATION.map((name) => [name, item.value(name)])),
    ...Object.fromEntries(Object.entries(PRODUCT).map(([column, read]) => [column, read(item)])),
    ...IN_YEARS,
    WarrantyDescription: item.value("WarrantyDescription", "WarrantyContent", "WarrantyName"),
    NominalLength: item.size("lengthFactor", "NominalLength", "OverallLength"),
    NominalWidth: item.size("lengthFactor", "NominalWidth", "Width"),
    NominalHeight: item.size("lengthFactor", "NominalHeight", "Height"),
    Material:
      item.value("Material") ??
      unique(materialsIn(library, entity.material?.definition).flatMap(({ name }) => name ?? [])).join(", "),
  };
}

/** The Type sheet while the components are added. */
class TypeRows {
  /** For the columns that a type leaves empty: what its occurrences say, or null where they differ. */
  private readonly agreed = new Map<TypeRow, Row>();
  private readonly standIns = new Map<string, TypeRow>();

  constructor(private readonly book: Workbook) {}

  /** COBie wants a type for each component, so those that have none share one by class, maker and model. */
  private standInFor(item: Item): TypeRow {
    const { book } = this;
    const { ifcClass, key } = item.entity;
    const traits = [
      item.attribute("ObjectType") ?? ifcClass.slice(3),
      item.asset("manufacturer"),
      item.asset("modelNumber"),
    ];
    const signature = JSON.stringify([ifcClass, traits]);
    let row = this.standIns.get(signature);
    if (!row) {
      row = {
        ...book.provenanceOf(item),
        ...IN_YEARS,
        Name: book.uniqueName("Type", [traits[0], traits[2]].filter(Boolean).join(" ")),
      };
      row.Description = item.text("description");
      this.standIns.set(signature, row);
      book.rowsOf("Type").push(row);
    }
    append(book.subjects, row, key);
    return row;
  }

  rowFor(component: Item): TypeRow {
    const types = component.copies.flatMap(({ entity }) => keysIn(entity, [entity.type].filter(isPresent)));
    const row = types.map((key) => this.book.entryOf("Type", key)?.row).find(isPresent) ?? this.standInFor(component);
    const agreed = this.agreed.get(row) ?? {};
    this.agreed.set(row, agreed);
    // What is read here must stay among the component's attributes, in case the occurrences differ.
    const witness = new Item(component.copies);
    for (const [column, read] of Object.entries(PRODUCT)) {
      const value = isMissingCell(row[column]) && agreed[column] !== null ? read(witness) : undefined;
      if (value !== undefined) agreed[column] = (agreed[column] ?? value) === value ? value : null;
    }
    return row;
  }

  complete(): void {
    for (const [row, agreed] of this.agreed) Object.assign(row, agreed);
    for (const row of this.book.rowsOf("Type"))
      for (const column of ["Manufacturer", "WarrantyGuarantorParts", "WarrantyGuarantorLabor"])
        row[column] = this.book.contacts.named(row[column]);
  }
}

/** Given each component with its copies. Of the types that those have, the first is its type. */
export async function addTypes(book: Workbook, components: EntityKey[][]): Promise<TypeRows> {
  const { reader } = book;
  const typesOf = await outgoingIn(reader, book.view.revisions, "type");
  const keys = new Set<EntityKey>();
  await forEachPaced(reader.budget, components, (copies) => {
    for (const type of copies.flatMap(typesOf).slice(0, 1)) keys.add(type);
  });
  await book.add("Type", await byGlobalId(reader, await inIdOrder(reader, keys)), (item) => typeColumns(book, item));
  return new TypeRows(book);
}
