import { isPresent, unique } from "../../base/index.js";
import { incoming } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import type { SheetName } from "./columns.js";
import { byGlobalId, keysMatching, placesOfClass } from "./things.js";
import type { SheetEntry, Workbook } from "./Workbook.js";

/** Facility, Floor, Space and Zone. */
export async function addPlaces(book: Workbook, project: Project): Promise<void> {
  const { reader } = book;
  const contexts = await reader.entities(await keysMatching(reader, project, { classes: ["IfcProject"] }));
  const facilities = await book.add("Facility", await placesOfClass(reader, project, "IfcFacility"), async (item) => {
    const { entity } = item;
    const context = contexts.find(({ key }) => reader.revisionOf(key) === reader.revisionOf(entity.key));
    const [site] = await reader.entities([item.copies[0]?.places.site].filter(isPresent));
    return {
      ProjectName: context?.name,
      SiteName: site?.name,
      LinearUnits: "meters",
      AreaUnits: "square meters",
      VolumeUnits: "cubic meters",
      CurrencyUnit: item.copies.map(({ handover }) => handover.currency).find(Boolean),
      AreaMeasurement:
        item.value("AreaMeasurement") ??
        item.copies.flatMap(({ sets }) => sets.flatMap((set) => set.methodOfMeasurement ?? []))[0],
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

  await book.add("Space", await placesOfClass(reader, project, "IfcSpace"), (item) => ({
    FloorName: book.linkedName("Floor", item, "storey"),
    Description: item.text("longName") ?? item.text("description"),
    RoomTag: item.value("RoomTag", "Room Tag"),
    UsableHeight: item.size("lengthFactor", "UsableHeight", "FinishCeilingHeight", "Height", "Unbounded Height"),
    GrossArea: item.size("areaFactor", "GrossArea", "GrossFloorArea"),
    NetArea: item.size("areaFactor", "NetArea", "NetFloorArea", "Area"),
  }));

  const zones = await byGlobalId(reader, await keysMatching(reader, project, { classes: ["IfcZone"] }));
  await addMembers(
    book,
    await book.add("Zone", zones, (item) => ({ Category: item.category ?? item.attribute("ObjectType") }), false),
    "Space",
    "SpaceNames",
  );
}

/** A zone or a system has a row for each of its members, and one with none if it has none. */
export async function addMembers(
  book: Workbook,
  groups: SheetEntry[],
  memberSheet: SheetName,
  column: string,
): Promise<void> {
  for (const { sheet, row, keys } of groups) {
    const members = (await Promise.all(keys.map((key) => incoming(book.reader, key, "groups")))).flat();
    const names = unique(members.flatMap((key) => book.entryOf(memberSheet, key)?.row.Name ?? []));
    for (const name of names.length ? names : [undefined]) book.rowsOf(sheet).push({ ...row, [column]: name });
  }
}
