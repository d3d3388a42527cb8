import { type EntityKey, unique } from "../../base/index.js";
import { inIdOrder, outgoing } from "../../building/index.js";
import { materialsIn } from "../../model/index.js";
import type { Project } from "../../store/index.js";
import { entityBatches } from "../entityBatches.js";
import type { Item } from "./Item.js";
import { addMembers } from "./placeRows.js";
import { byGlobalId, keysMatching } from "./things.js";
import type { Row, SheetEntry, Workbook } from "./Workbook.js";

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

/** Type, Component, System, Assembly and Connection. */
export async function addAssets(book: Workbook, project: Project, assets: readonly EntityKey[]): Promise<void> {
  const { reader } = book;
  const shared = await book.view.sharedElements();
  const components = assets.map((key) => [...(shared.get(key) ?? [key])]);
  // Of the types that the copies of a shared element have, the first is its type.
  const typeKeys = await Promise.all(
    components.map(async (copies) =>
      (await Promise.all(copies.map((key) => outgoing(reader, key, "type")))).flat().slice(0, 1),
    ),
  );
  await book.add("Type", await byGlobalId(reader, inIdOrder(reader, new Set(typeKeys.flat()))), (item) =>
    typeColumns(book, item),
  );

  const entries = await book.add("Component", components, (item) => {
    for (const name of ["SerialNumber", "InstallationDate", "WarrantyStartDate", "BarCode", "AssetIdentifier"])
      item.used.add(name);
    return {
      TypeName: book.linkedName("Type", item, "type"),
      Space: book.linkedName("Space", item, "space"),
      SerialNumber: item.asset("serialNumber"),
      InstallationDate: item.asset("installedOn"),
      WarrantyStartDate: item.asset("warrantyStartsOn"),
      TagNumber: item.value("TagNumber") ?? item.text("tag"),
      BarCode: item.asset("barCode"),
      AssetIdentifier: item.asset("assetIdentifier"),
    };
  });

  const systems = await byGlobalId(reader, await keysMatching(reader, project, {}, "System"));
  const category = (item: Item) => ({
    Category: item.category ?? item.entity.predefinedType ?? item.attribute("ObjectType"),
  });
  await addMembers(book, await book.add("System", systems, category, false), "Component", "ComponentNames");
  await addAssemblies(book, entries);
  await addConnections(book);
}

async function typeColumns(book: Workbook, item: Item): Promise<Row> {
  const { entity } = item;
  const library = await book.reader.blob(book.reader.revisionOf(entity.key), "library");
  const parts = item.years("WarrantyDurationUnit", "WarrantyDurationParts", "WarrantyPeriod");
  const labor = item.years("WarrantyDurationUnit", "WarrantyDurationLabor");
  const life = item.asset("expectedLifeYears");
  for (const name of [
    "Manufacturer",
    "ModelLabel",
    "ModelNumber",
    "ExpectedLife",
    "ServiceLifeDuration",
    "DurationUnit",
  ])
    item.used.add(name);
  return {
    ...Object.fromEntries(SPECIFICATION.map((name) => [name, item.value(name)])),
    AssetType: item.value("AssetType", "AssetAccountingType"),
    Manufacturer: book.contactNamed(item.asset("manufacturer")),
    ModelNumber: item.asset("modelNumber"),
    WarrantyGuarantorParts: book.contactNamed(item.value("WarrantyGuarantorParts", "PointOfContact")),
    WarrantyDurationParts: parts,
    WarrantyGuarantorLabor: book.contactNamed(item.value("WarrantyGuarantorLabor")),
    WarrantyDurationLabor: labor,
    WarrantyDurationUnit: (parts ?? labor) && "year",
    ExpectedLife: life,
    DurationUnit: life && "year",
    WarrantyDescription: item.value("WarrantyDescription", "WarrantyContent", "WarrantyName"),
    NominalLength: item.size("lengthFactor", "NominalLength", "OverallLength"),
    NominalWidth: item.size("lengthFactor", "NominalWidth", "Width"),
    NominalHeight: item.size("lengthFactor", "NominalHeight", "Height"),
    Material:
      item.value("Material") ??
      unique(materialsIn(library, entity.material?.definition).flatMap(({ name }) => name ?? [])).join(", "),
  };
}

export const provenanceOf = ({ CreatedBy, CreatedOn, ExtSystem }: Row): Row => ({ CreatedBy, CreatedOn, ExtSystem });

/** A row for each part. */
async function addAssemblies(book: Workbook, components: SheetEntry[]): Promise<void> {
  for (const { row, keys } of components) {
    const parts = (await Promise.all(keys.map((key) => outgoing(book.reader, key, "parts")))).flat();
    for (const part of unique(parts.flatMap((key) => book.entryOf("Component", key)?.row.Name ?? []))) {
      book.rowsOf("Assembly").push({
        ...provenanceOf(row),
        Name: book.uniqueName("Assembly", `${row.Name} - ${part}`),
        SheetName: "Component",
        ParentName: row.Name,
        ChildNames: part,
        AssemblyType: "Fixed",
        ExtObject: "IfcRelAggregates",
        Description: `${part} is part of ${row.Name}`,
      });
    }
  }
}

/** Only a link between two components can be written so that both names resolve. */
async function addConnections(book: Workbook): Promise<void> {
  const { reader } = book;
  const all = await book.view.statedLinks();
  const links = Array.from({ length: all.count }, (_, index) => all.at(index));
  const between = links.filter(({ from, to }) => book.entryOf("Component", from) && book.entryOf("Component", to));
  const portNames = new Map<EntityKey | undefined, string | undefined>();
  for await (const ports of entityBatches(
    reader,
    between.flatMap(({ fromPort, toPort }) => (fromPort && toPort ? [fromPort, toPort] : [])),
  )) {
    for (const { key, name } of ports) portNames.set(key, name);
  }
  for (const link of between) {
    const [from, to] = [link.from, link.to].map((key) => (book.entryOf("Component", key) as SheetEntry).row) as [
      SheetEntry["row"],
      SheetEntry["row"],
    ];
    book.rowsOf("Connection").push({
      ...provenanceOf(from),
      Name: book.uniqueName("Connection", `${from.Name} - ${to.Name}`),
      ConnectionType: "Flow",
      SheetName: "Component",
      RowName1: from.Name,
      RowName2: to.Name,
      PortName1: portNames.get(link.fromPort),
      PortName2: portNames.get(link.toPort),
      ExtObject: link.basis === "FILE" ? "IfcRelConnectsPorts" : undefined,
      Description: link.medium,
    });
  }
}
