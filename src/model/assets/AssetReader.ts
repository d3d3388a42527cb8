import { once } from "../../base/index.js";
import { lineageOf, type SchemaVersion } from "../../standard/index.js";
import type { AssetRecord } from "../assetRecord.js";
import { dayAfter, isPlaceholder, type Period, periodOf, possibleDays, yearsIn } from "../datesAndPeriods.js";
import type { EntityFacts } from "../entity.js";
import type { Contact } from "../model.js";
import type { Property, PropertySet } from "../property.js";
import { bySourceRank, type SourceField, sourceFieldNamed, sourcesIn } from "./sources.js";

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

const BARE_RECORDS = [{ maintainable: false }, { maintainable: true }];

export const isEmailAddress = (text: string): boolean => /^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(text);

export type AssetHolder = Pick<EntityFacts, "kind" | "template" | "ifcClass">;

/** Told of a date that names no day, or two. */
type OnUnclearDay = (property: Property, text: string, days: string[]) => void;

/** A bare number's unit is named beside it. Another set's unit belongs to that set's own number. */
export function periodIn(property: Property, units: readonly Property[]): Period | null {
  const unit = units.find(({ set }) => set === property.set)?.fact.value;
  return periodOf(property.fact, unit ? String(unit) : undefined);
}

/** Finds what an asset register wants, under whichever name the file uses. */
export class AssetReader {
  private readonly fieldNamed = once((name: string) => sourceFieldNamed(name) ?? null);
  private readonly sourcesIn = once((set: PropertySet) => sourcesIn(set, (name) => this.fieldNamed(name) ?? undefined));
  private readonly daysIn = once(possibleDays);
  private readonly ends = new Map<string, string | undefined>();
  private readonly companies: Map<string | undefined, string | undefined>;
  private readonly isEquipment: (ifcClass: string) => boolean;

  constructor(version: SchemaVersion, contacts: readonly Contact[]) {
    this.isEquipment = once((ifcClass: string) => EQUIPMENT.some((name) => lineageOf(ifcClass, version).has(name)));
    const named = contacts.filter(({ company }) => company && !isPlaceholder({ name: "", value: company }));
    this.companies = new Map(named.map(({ email, company }) => [email?.trim().toLowerCase(), company]));
  }

  recordOf(holder: AssetHolder, sets: readonly PropertySet[], onUnclearDay?: OnUnclearDay): AssetRecord {
    const installed = holder.kind === "Element" && !holder.template;
    const sources = sets.flatMap(this.sourcesIn).sort(bySourceRank);
    if (!sources.length) return BARE_RECORDS[Number(installed && this.isEquipment(holder.ifcClass))] as AssetRecord;

    const all = (field: SourceField) =>
      sources.filter((source) => source.field === field).map(({ property }) => property);
    const texts = (field: SourceField) =>
      all(field)
        .map(({ fact }) => [fact.value].flat()[0])
        .flatMap((item) => (typeof item === "string" || typeof item === "number" ? String(item) : []));
    const day = (field: SourceField) => this.dayOf(all(field)[0], onUnclearDay);
    const period = (field: SourceField, unit: SourceField) =>
      all(field)
        .map((property) => periodIn(property, all(unit)))
        .find(Boolean);

    const [makers, [serialNumber], warrantyStartsOn] = [
      texts("manufacturer"),
      texts("serialNumber"),
      day("warrantyStartsOn"),
    ];
    const warranty = warrantyStartsOn && period("warrantyPeriod", "warrantyUnit");
    const life = period("expectedLifeYears", "lifeUnit");
    const identified = CATCH_ALL.includes(holder.ifcClass) && Boolean(makers[0] ?? serialNumber);
    const ruled = all("maintainable")[0]?.fact.value;
    return {
      maintainable: installed && (typeof ruled === "boolean" ? ruled : this.isEquipment(holder.ifcClass) || identified),
      manufacturer: makers[0],
      manufacturerName: texts("manufacturerName")[0] ?? makers.map((maker) => this.companyOf(maker)).find(Boolean),
      modelNumber: texts("modelNumber")[0],
      serialNumber,
      assetIdentifier: texts("assetIdentifier")[0],
      barCode: texts("barCode")[0],
      tagNumber: texts("tagNumber")[0],
      installedOn: day("installedOn"),
      warrantyStartsOn,
      // An end that is stated but unclear is not replaced by a guess.
      warrantyEndsOn: all("warrantyEndsOn").length
        ? day("warrantyEndsOn")
        : warranty
          ? this.endOf(warrantyStartsOn, warranty)
          : undefined,
      warrantyGuarantor: texts("warrantyGuarantor")[0],
      expectedLifeYears: life ? yearsIn(life) : undefined,
    };
  }

  /** COBie names a company by the e-mail address of one of the file's contacts. */
  private companyOf(maker: string): string | undefined {
    return isEmailAddress(maker.trim()) ? this.companies.get(maker.trim().toLowerCase()) : maker;
  }

  private endOf(...[start, period]: Parameters<typeof dayAfter>): string | undefined {
    const key = `${start} ${period.months} ${period.days}`;
    if (!this.ends.has(key)) this.ends.set(key, dayAfter(start, period));
    return this.ends.get(key);
  }

  private dayOf(property: Property | undefined, onUnclearDay?: OnUnclearDay): string | undefined {
    if (!property || property.fact.value === 0) return undefined;
    const { value, dataType } = property.fact;
    const stamp = dataType === "IfcTimeStamp" && typeof value === "number" ? new Date(value * 1000).toJSON() : null;
    const text = (stamp ?? String([value].flat()[0])).slice(0, 60);
    const days = this.daysIn(text);
    if (days.length !== 1) onUnclearDay?.(property, text, days);
    return days.length === 1 ? days[0] : undefined;
  }
}
