import { forEachPaced, groupBy, isPresent } from "../../base/index.js";
import { incoming } from "../../building/index.js";
import { isPlaceholder } from "../../model/index.js";
import type { Project } from "../../store/index.js";
import type { SheetName } from "./columns.js";
import type { Item } from "./Item.js";
import { byGlobalId, keysMatching, placesOfClass } from "./things.js";
import type { SheetEntry, Workbook } from "./Workbook.js";

/** As COBie's pick list has them. */
export const CURRENCY_NAMES: Record<string, string> = { USD: "Dollars", EUR: "Euros", GBP: "Pounds" };

const methodsIn = ({ copies }: Item) =>
  copies.flatMap(({ sets }) =>
    sets.flatMap(({ methodOfMeasurement: value }) => (value && !isPlaceholder({ name: "", value }) ? [value] : [])),
  );

/** Facility, Floor, Space and Zone. */
export async function addPlaces(book: Workbook, project: Project): Promise<void> {
  const { reader } = book;
  const contexts = await reader.entities(await keysMatching(reader, project, { classes: ["IfcProject"] }));
  const facilities = await book.add("Facility", await placesOfClass(reader, project, "IfcFacility"), async (item) => {
    const { entity } = item;
    const context = contexts.find(({ key }) => reader.revisionOf(key) === reader.revisionOf(entity.key));
    const [site] = await reader.entities([item.copies[0]?.places.site].filter(isPresent));
    const currency = item.copies.map(({ handover }) => handover.currency).find(Boolean);
    return {
      ProjectName: context?.name,
      SiteName: site?.name,
      LinearUnits: "meters",
      AreaUnits: "squaremeters",
      VolumeUnits: "cubicmeters",
      CurrencyUnit: CURRENCY_NAMES[currency ?? ""] ?? currency,
      AreaMeasurement: item.value("AreaMeasurement") ?? book.context?.value("AreaMeasurement") ?? methodsIn(item)[0],
      ExternalProjectObject: context?.ifcClass,
      ExternalProjectIdentifier: context?.globalId,
      ExternalSiteObject: site?.ifcClass,
      ExternalSiteIdentifier: site?.globalId,
      ExternalFacilityObject: entity.ifcClass,
      ExternalFacilityIdentifier: entity.globalId,
      Description: item.text("description") ?? item.text("longName"),
      ProjectDescription: context?.description ?? context?.longName,
      SiteDescription: site?.description ?? site?.longName,
      Phase: context?.attributes?.Phase?.toString(),
    };
  });
  for (const { row } of facilities) row.ExternalSystem = row.ExtSystem;

  await book.add("Floor", await placesOfClass(reader, project, "IfcBuildingStorey"), (item) => ({
    Category: item.category ?? "Floor",
    Description: item.text("description") ?? item.text("longName"),
    Elevation: item.first((entity) => entity.siAttributes?.Elevation),
    Height: item.size("lengthFactor", "Height", "GrossHeight", "NetHeight", "Storey Height", "StoreyHeight"),
  }));

  const methods: string[] = [];
  await book.add("Space", await placesOfClass(reader, project, "IfcSpace"), (item) => {
    methods.push(...methodsIn(item));
    return {
      FloorName: book.linkedName("Floor", item, "storey"),
      Description: item.text("longName") ?? item.text("description"),
      RoomTag: item.value("RoomTag", "Room Tag"),
      UsableHeight: item.size("lengthFactor", "UsableHeight", "FinishCeilingHeight", "Height", "Unbounded Height"),
      GrossArea: item.size("areaFactor", "GrossArea", "GrossFloorArea"),
      NetArea: item.size("areaFactor", "NetArea", "NetFloorArea", "Area"),
    };
  });
  // Files mostly say how areas were measured on the rooms, and not on the building.
  const [usual] = [...groupBy(methods, (method) => method).values()].sort((a, b) => b.length - a.length);
  for (const { row } of facilities) row.AreaMeasurement ??= usual?.[0];

  const zones = await byGlobalId(reader, await keysMatching(reader, project, { classes: ["IfcZone"] }));
  await addMembers(
    book,
    await book.add("Zone", zones, (item) => ({ Category: item.category ?? item.attribute("ObjectType") }), false),
    "Space",
    "SpaceNames",
  );
}

/** A zone or a system has a row for each of its members. COBie has no place for one with none. */
export async function addMembers(
  book: Workbook,
  groups: SheetEntry[],
  memberSheet: SheetName,
  column: string,
): Promise<void> {
  for (const { sheet, row, keys } of groups) {
    const members = (await Promise.all(keys.map((key) => incoming(book.reader, key, "groups")))).flat();
    const names = new Set<string>();
    await forEachPaced(book.reader.budget, members, (key) => {
      const name = book.entryOf(memberSheet, key)?.row.Name;
      if (name === undefined || names.has(name)) return;
      names.add(name);
      const listed = { ...row, [column]: name };
      book.rowsOf(sheet).push(listed);
      book.subjects.set(listed, keys);
    });
    if (!names.size) book.forget(row);
  }
}
