import type { EntityKind, LocationKind } from "./entity.js";

/** The first class that fits decides. */
const KINDS: [string, EntityKind][] = [
  ["IfcOpeningElement", "OtherEntity"],
  ["IfcElement", "Element"],
  ["IfcSpatialElement", "Location"],
  ["IfcSpatialStructureElement", "Location"],
  ["IfcZone", "Group"],
  ["IfcSystem", "System"],
  ["IfcGroup", "Group"],
  ["IfcTypeObject", "ElementType"],
  ["IfcPort", "Port"],
  ["IfcPerformanceHistory", "PerformanceHistory"],
];
const LOCATION_KINDS: [string, LocationKind][] = [
  ["IfcSite", "SITE"],
  ["IfcBuilding", "BUILDING"],
  ["IfcBuildingStorey", "STOREY"],
  ["IfcSpace", "SPACE"],
  ["IfcFacility", "FACILITY"],
  ["IfcFacilityPart", "FACILITY_PART"],
];

export function kindsOfLineage(lineage: ReadonlySet<string>): { kind: EntityKind; locationKind?: LocationKind } {
  const kind = KINDS.find(([name]) => lineage.has(name))?.[1] ?? "OtherEntity";
  const locationKind =
    kind === "Location" ? (LOCATION_KINDS.find(([name]) => lineage.has(name))?.[1] ?? "OTHER") : undefined;
  return { kind, locationKind };
}
