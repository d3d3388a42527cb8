import { once } from "../../base/index.js";
import type { Cell } from "../table.js";

const HEAD = "Name CreatedBy CreatedOn";
const EXT = "ExtSystem ExtObject ExtIdentifier";

/** The sheets of COBie 2.4 between Instruction and PickLists, in order. */
const SHEETS = {
  Contact:
    "Email CreatedBy CreatedOn Category Company Phone ExternalSystem ExternalObject ExternalIdentifier Department OrganizationCode GivenName FamilyName Street PostalBox Town StateRegion PostalCode Country",
  Facility: `${HEAD} Category ProjectName SiteName LinearUnits AreaUnits VolumeUnits CurrencyUnit AreaMeasurement ExternalSystem ExternalProjectObject ExternalProjectIdentifier ExternalSiteObject ExternalSiteIdentifier ExternalFacilityObject ExternalFacilityIdentifier Description ProjectDescription SiteDescription Phase`,
  Floor: `${HEAD} Category ${EXT} Description Elevation Height`,
  Space: `${HEAD} Category FloorName Description ${EXT} RoomTag UsableHeight GrossArea NetArea`,
  Zone: `${HEAD} Category SpaceNames ${EXT} Description`,
  Type: `${HEAD} Category Description AssetType Manufacturer ModelNumber WarrantyGuarantorParts WarrantyDurationParts WarrantyGuarantorLabor WarrantyDurationLabor WarrantyDurationUnit ${EXT} ReplacementCost ExpectedLife DurationUnit WarrantyDescription NominalLength NominalWidth NominalHeight ModelReference Shape Size Color Finish Grade Material Constituents Features AccessibilityPerformance CodePerformance SustainabilityPerformance`,
  Component: `${HEAD} TypeName Space Description ${EXT} SerialNumber InstallationDate WarrantyStartDate TagNumber BarCode AssetIdentifier`,
  System: `${HEAD} Category ComponentNames ${EXT} Description`,
  Assembly: `${HEAD} SheetName ParentName ChildNames AssemblyType ${EXT} Description`,
  Connection: `${HEAD} ConnectionType SheetName RowName1 RowName2 RealizingElement PortName1 PortName2 ${EXT} Description`,
  Spare: `${HEAD} Category TypeName Suppliers ${EXT} Description SetNumber PartNumber`,
  Resource: `${HEAD} Category ${EXT} Description`,
  Job: `${HEAD} Category Status TypeName Description Duration DurationUnit Start TaskStartUnit Frequency FrequencyUnit ${EXT} TaskNumber Priors ResourceNames`,
  Impact: `${HEAD} ImpactType ImpactStage SheetName RowName Value ImpactUnit LeadInTime Duration LeadOutTime ${EXT} Description`,
  Document: `${HEAD} Category ApprovalBy Stage SheetName RowName Directory File ${EXT} Description Reference`,
  Attribute: `${HEAD} Category SheetName RowName Value Unit ${EXT} Description AllowedValues`,
  Coordinate: `${HEAD} Category SheetName RowName CoordinateXAxis CoordinateYAxis CoordinateZAxis ${EXT} ClockwiseRotation ElevationalRotation YawRotation`,
  Issue: `${HEAD} Type Risk Chance Impact SheetName1 RowName1 SheetName2 RowName2 Description Owner Mitigation ${EXT}`,
};

export type SheetName = keyof typeof SHEETS;
export const SHEET_NAMES = Object.keys(SHEETS) as SheetName[];
export const columnsOf = once((sheet: SheetName): string[] => SHEETS[sheet].split(" "));

export type Row = Record<string, Cell | undefined>;
