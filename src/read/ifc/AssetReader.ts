import { once } from "../../base/index.js";
import {
  type AssetRecord,
  byPrecedence,
  dayAfter,
  type FileEntity,
  type Findings,
  isPlaceholder,
  labelOf,
  type Property,
  type PropertySet,
  periodOf,
  possibleDays,
  yearsIn,
} from "../../model/index.js";
import { lineageOf, type SchemaVersion } from "../../standard/index.js";

/**
 * Where each field is looked for, in order: `Set/Property`, or a property of that name in any set.
 * Case, spaces and punctuation in names do not count.
 */
const SOURCES = {
  manufacturer: [
    "Pset_ManufacturerTypeInformation/Manufacturer",
    "Manufacturer",
    "COBie.Type.Manufacturer",
    "Hersteller",
    "Fabrikant",
    "Fabricant",
    "Fabricante",
    "Производитель",
    "Изготовитель",
  ],
  modelNumber: [
    "Pset_ManufacturerTypeInformation/ModelLabel",
    "ModelNumber",
    "COBie.Type.ModelNumber",
    "ModelLabel",
    "Model",
    "Modell",
    "ModelReference",
    "ArticleNumber",
  ],
  serialNumber: [
    "Pset_ManufacturerOccurrence/SerialNumber",
    "SerialNumber",
    "COBie.Component.SerialNumber",
    "Serial No.",
    "Seriennummer",
    "Serienummer",
    "Serienr.",
  ],
  assetIdentifier: [
    "Pset_ConstructionOccurence/AssetIdentifier",
    "COBie_Component/AssetIdentifier",
    "AssetIdentifier",
    "COBie.Component.AssetIdentifier",
    "Asset ID",
    "Asset Tag",
    "Inventory Number",
    "Inventarnummer",
  ],
  barCode: ["Pset_ManufacturerOccurrence/BarCode", "BarCode", "COBie.Component.BarCode"],
  installedOn: [
    "Pset_InstallationOccurrence/InstallationDate",
    "COBie_Component/InstallationDate",
    "InstallationDate",
    "COBie.Component.InstallationDate",
    "Install Date",
    "Einbaudatum",
  ],
  warrantyStartsOn: [
    "Pset_Warranty/WarrantyStartDate",
    "WarrantyStartDate",
    "COBie.Component.WarrantyStartDate",
    "Warranty Start",
  ],
  warrantyEndsOn: [
    "Pset_Warranty/WarrantyEndDate",
    "WarrantyEndDate",
    "Warranty End",
    "Warranty Expiration Date",
    "Warranty Expiry Date",
  ],
  warrantyPeriod: [
    "Pset_Warranty/WarrantyPeriod",
    "WarrantyPeriod",
    "WarrantyDurationParts",
    "COBie.Type.WarrantyDurationParts",
    "WarrantyDuration",
    "WarrantyDurationLabor",
  ],
  warrantyUnit: ["WarrantyDurationUnit", "COBie.Type.WarrantyDurationUnit"],
  life: [
    "Pset_ServiceLife/ServiceLifeDuration",
    "ServiceLifeDuration",
    "ExpectedLife",
    "COBie.Type.ExpectedLife",
    "ExpectedServiceLife",
    "ServiceLife",
  ],
  lifeUnit: ["DurationUnit", "COBie.Type.DurationUnit"],
};
type Field = keyof typeof SOURCES;

const EQUIPMENT = [
  "IfcEnergyConversionDevice",
  "IfcFlowController",
  "IfcFlowMovingDevice",
  "IfcFlowStorageDevice",
  "IfcFlowTerminal",
  "IfcFlowTreatmentDevice",
  "IfcDistributionControlElement",
  "IfcDistributionChamberElement",
  "IfcEquipmentElement",
  "IfcElectricalElement",
  "IfcTransportElement",
  "IfcShadingDevice",
  "IfcDoor",
  "IfcWindow",
  "IfcFurnishingElement",
];
/** These may be anything; one that has a maker or a serial number is taken for equipment. */
const CATCH_ALL = ["IfcBuildingElementProxy", "IfcDistributionElement", "IfcDistributionFlowElement"];

const simplify = (name: string) => name.toLowerCase().replace(/[^\p{L}\d/]/gu, "");
const RANKS = new Map(
  Object.entries(SOURCES).flatMap(([field, names]) =>
    names.map((name, rank) => [simplify(name), { field: field as Field, rank }]),
  ),
);

interface Candidate {
  field: Field;
  rank: number;
  property: Property;
}

const BARE_RECORDS = [{ maintainable: false }, { maintainable: true }];

/** Finds what an asset register wants, under whichever name the file uses. */
export class AssetReader {
  private readonly simplified = once(simplify);
  private readonly daysIn = once(possibleDays);
  private readonly ends = new Map<string, string | undefined>();
  private readonly isEquipment: (ifcClass: string) => boolean;
  private readonly candidatesIn = once((set: PropertySet) =>
    set.properties.flatMap((property): Candidate[] => {
      const name = this.simplified(property.fact.name);
      const source = RANKS.has(name) && (RANKS.get(`${this.simplified(set.name)}/${name}`) ?? RANKS.get(name));
      return source && !isPlaceholder(property.fact) ? [{ ...source, property }] : [];
    }),
  );

  constructor(
    version: SchemaVersion,
    private readonly findings: Findings,
  ) {
    this.isEquipment = once((ifcClass: string) => EQUIPMENT.some((name) => lineageOf(ifcClass, version).has(name)));
  }

  recordOf(entity: FileEntity): AssetRecord {
    const installed = entity.kind === "Element" && !entity.template;
    const candidates = entity.sets.flatMap(this.candidatesIn);
    if (!candidates.length) return BARE_RECORDS[Number(installed && this.isEquipment(entity.ifcClass))] as AssetRecord;
    candidates.sort((a, b) => a.rank - b.rank || byPrecedence(a.property, b.property));
    const all = (field: Field) =>
      candidates.filter((candidate) => candidate.field === field).map(({ property }) => property);
    const text = (field: Field) => {
      const value = all(field)
        .map(({ fact }) => [fact.value].flat()[0])
        .find((item) => typeof item === "string" || typeof item === "number");
      return value === undefined ? undefined : String(value);
    };
    const day = (field: Field) =>
      all(field)
        .slice(0, 1)
        .map((property) => this.dayOf(property, entity))[0];
    const period = (field: Field, unit: Field) =>
      all(field)
        .map(({ fact }) => periodOf(fact, text(unit)))
        .find(Boolean);
    const [manufacturer, serialNumber, warrantyStartsOn] = [
      text("manufacturer"),
      text("serialNumber"),
      day("warrantyStartsOn"),
    ];
    const warranty = warrantyStartsOn && period("warrantyPeriod", "warrantyUnit");
    const life = period("life", "lifeUnit");
    const identified = CATCH_ALL.includes(entity.ifcClass) && Boolean(manufacturer ?? serialNumber);
    return {
      maintainable: installed && (this.isEquipment(entity.ifcClass) || identified),
      manufacturer,
      modelNumber: text("modelNumber"),
      serialNumber,
      assetIdentifier: text("assetIdentifier"),
      barCode: text("barCode"),
      installedOn: day("installedOn"),
      warrantyStartsOn,
      // An end that is stated but unclear is not replaced by a guess.
      warrantyEndsOn: all("warrantyEndsOn").length
        ? day("warrantyEndsOn")
        : warranty
          ? this.endOf(warrantyStartsOn, warranty)
          : undefined,
      expectedLifeYears: life ? yearsIn(life) : undefined,
    };
  }

  private endOf(...[start, period]: Parameters<typeof dayAfter>): string | undefined {
    const key = `${start} ${period.months} ${period.days}`;
    if (!this.ends.has(key)) this.ends.set(key, dayAfter(start, period));
    return this.ends.get(key);
  }

  private dayOf({ set, origin, fact }: Property, entity: FileEntity): string | undefined {
    const { value, dataType } = fact;
    if (value === 0) return undefined;
    const stamp = dataType === "IfcTimeStamp" && typeof value === "number" ? new Date(value * 1000).toJSON() : null;
    const text = (stamp ?? String([value].flat()[0])).slice(0, 60);
    const days = this.daysIn(text);
    // An inherited date is reported where it is stated.
    if (days.length !== 1 && origin === "OWN") {
      const doubt = days.length ? `could be ${days.join(" or ")}` : "names no day";
      this.findings.add(
        "AMBIGUOUS_DATE",
        () =>
          `${set}.${fact.name} of ${labelOf(entity)} is ${JSON.stringify(text)}, which ${doubt}; expected YYYY-MM-DD.`,
        entity,
      );
    }
    return days.length === 1 ? days[0] : undefined;
  }
}
