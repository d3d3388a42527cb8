import { type EntityKey, unique } from "../../base/index.js";
import { outgoing } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import { entityBatches } from "../entityBatches.js";
import type { Row } from "./columns.js";
import type { Item } from "./Item.js";
import { addMembers } from "./placeRows.js";
import { byGlobalId, keysMatching } from "./things.js";
import { addTypes } from "./typeRows.js";
import type { SheetEntry, Workbook } from "./Workbook.js";

/** Type, Component, System, Assembly and Connection. */
export async function addAssets(book: Workbook, project: Project, assets: readonly EntityKey[]): Promise<void> {
  const { reader } = book;
  const shared = await book.view.sharedElements();
  const components = assets.map((key) => [...(shared.get(key) ?? [key])]);
  const types = await addTypes(book, components);
  const entries = await book.add("Component", components, (item) => {
    for (const name of [
      "SerialNumber",
      "InstallationDate",
      "WarrantyStartDate",
      "TagNumber",
      "BarCode",
      "AssetIdentifier",
    ])
      item.used.add(name);
    const type = types.rowFor(item);
    return {
      TypeName: type.Name,
      Space: roomsOf(book, item).join(","),
      Description: item.text("description") ?? type.Description,
      SerialNumber: item.asset("serialNumber"),
      InstallationDate: item.asset("installedOn"),
      WarrantyStartDate: item.asset("warrantyStartsOn"),
      TagNumber: item.asset("tagNumber"),
      BarCode: item.asset("barCode"),
      AssetIdentifier: item.asset("assetIdentifier"),
    };
  });
  types.complete();

  const systems = await byGlobalId(reader, await keysMatching(reader, project, {}, "System"));
  const category = (item: Item) => ({
    Category: item.category ?? item.entity.predefinedType ?? item.attribute("ObjectType"),
  });
  await addMembers(book, await book.add("System", systems, category, false), "Component", "ComponentNames");
  await addAssemblies(book, entries);
  await addConnections(book);
}

/** COBie gives a door or a window the two rooms that it joins, and all else one. */
function roomsOf(book: Workbook, { copies, entity }: Item): string[] {
  const names = unique(
    copies.flatMap(({ spaces }) => spaces.flatMap((key) => book.entryOf("Space", key)?.row.Name ?? [])),
  );
  return names.slice(0, /^Ifc(Door|Window)/.test(entity.ifcClass) ? 2 : 1);
}

export const provenanceOf = ({ CreatedBy, CreatedOn, ExtSystem }: Row): Row => ({ CreatedBy, CreatedOn, ExtSystem });

/** A row for each part. */
async function addAssemblies(book: Workbook, components: SheetEntry[]): Promise<void> {
  for (const { row, keys } of components) {
    const pause = book.reader.budget.pauseIfDue();
    if (pause) await pause;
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
    const pause = reader.budget.pauseIfDue();
    if (pause) await pause;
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
      // COBie wants these filled. Nothing stands between the two, so the first makes the connection itself.
      RealizingElement: from.Name,
      PortName1: portNames.get(link.fromPort) ?? `to ${to.Name}`,
      PortName2: portNames.get(link.toPort) ?? `from ${from.Name}`,
      ExtObject: link.basis === "FILE" ? "IfcRelConnectsPorts" : undefined,
      Description: link.medium,
    });
  }
}
