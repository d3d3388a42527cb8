import type { Json } from "../../base/index.js";
import type { FileReadings, PropertyFact, StatedSet } from "../../model/index.js";
import { dataTypeNamed, type PropertyKind, toSi, type Unit, unitFor } from "../../standard/index.js";
import { Reference, Typed, type Value } from "../step/index.js";
import type { FileUnits } from "./FileUnits.js";
import type { IfcFile } from "./IfcFile.js";
import { type IfcRecord, listOf, plainValue } from "./IfcRecord.js";
import { isoTextOf, readTimeSeries } from "./readTimeSeries.js";

const typeOf = (value: Value | undefined) =>
  value instanceof Typed ? (dataTypeNamed(value.type)?.name ?? value.type) : undefined;
const converts = (unit: Unit | undefined) => unit !== undefined && ((unit.factor ?? 1) !== 1 || Boolean(unit.offset));
const hasNumber = (value: Json): boolean =>
  typeof value === "number" || (Array.isArray(value) && value.some(hasNumber));

function inSi(value: Json, unit: Unit | undefined): Json {
  if (typeof value !== "number") return Array.isArray(value) ? value.map((item) => inSi(item, unit)) : value;
  const si = toSi(value, unit);
  return Number.isFinite(si) ? si : null;
}

/** Not part of what a predefined set says. */
const BOOKKEEPING = new Set(["GlobalId", "OwnerHistory", "Material"]);

/** Reads properties and sets. Equal ones come back as one object. */
export class PropertyReader {
  readonly readings: FileReadings[] = [];
  readonly setAt: (index: number) => StatedSet | undefined;
  private readonly factAt: (index: number) => PropertyFact | undefined;
  private readonly seriesAt: (index: number) => ReturnType<typeof readTimeSeries> | undefined;
  /** By name, then by all else. */
  private readonly facts = new Map<string, Map<string, PropertyFact>>();
  private readonly serials = new Map<object, number>();
  private readonly sets = new Map<string, StatedSet>();

  constructor(
    private readonly file: IfcFile,
    private readonly units: FileUnits,
    private readonly materialAt: (index: number) => number | undefined,
  ) {
    this.setAt = file.memoize((record) => this.readSet(record));
    this.factAt = file.memoize((record) => this.intern(this.readFact(record)));
    this.seriesAt = file.memoize((record) => readTimeSeries(record, file, units, this.readings));
  }

  /** Once every set is read: the tables that find equal ones are a quarter of a large model's memory. */
  finish(): void {
    for (const table of [this.facts, this.serials, this.sets]) table.clear();
  }

  /** A small number that stands for a fact or a unit in a signature. */
  private serialOf(thing: object): number {
    let serial = this.serials.get(thing);
    if (serial === undefined) {
      serial = this.serials.size;
      this.serials.set(thing, serial);
    }
    return serial;
  }

  private intern(fact: PropertyFact | undefined): PropertyFact | undefined {
    if (!fact) return undefined;
    const { value, unit, members, series } = fact;
    const written =
      typeof value === "object"
        ? JSON.stringify([value, fact.siValue, fact.material, series?.index, fact.definingType])
        : `${typeof value}${value}`;
    const rest =
      fact.description === undefined && !members && fact.kind !== "REFERENCE"
        ? ""
        : JSON.stringify([
            fact.description,
            fact.material,
            series?.index,
            members?.map((member) => this.serialOf(member)),
          ]);
    const signature = `${fact.kind}${fact.dataType}${unit ? this.serialOf(unit) : ""}${rest}|${written}`;
    let named = this.facts.get(fact.name);
    if (!named) {
      named = new Map();
      this.facts.set(fact.name, named);
    }
    const known = named.get(signature);
    if (!known) named.set(signature, fact);
    return known ?? fact;
  }

  private membersOf(record: IfcRecord, attribute: string): PropertyFact[] {
    const facts: PropertyFact[] = [];
    for (const item of listOf(record.value(attribute))) {
      const fact = this.factAt(this.file.indexOf(item));
      if (fact) facts.push(fact);
    }
    return facts;
  }

  private readSet(record: IfcRecord): StatedSet | undefined {
    if (
      !["IfcPropertySetDefinition", "IfcMaterialProperties", "IfcProfileProperties"].some((name) => record.is(name))
    ) {
      return void this.file.report(
        "MALFORMED_RECORD",
        record.index,
        "stands where a property set is due, and was left out",
      );
    }
    const list = ["HasProperties", "Quantities", "Properties", "ExtendedProperties"].find((name) =>
      record.ifcClass.positions.has(name),
    );
    // A predefined set, such as a door lining, keeps its values in attributes and goes by its class.
    const name = list ? (record.text("Name") ?? "") : record.ifcClass.name;
    const facts = list ? this.membersOf(record, list) : this.attributesAsFacts(record);
    const [quantities, methodOfMeasurement] = [list === "Quantities", record.text("MethodOfMeasurement")];
    const signature = [
      quantities,
      name.length,
      name,
      methodOfMeasurement,
      ...facts.map((fact) => this.serialOf(fact)),
    ].join();
    let set = this.sets.get(signature);
    if (!set) {
      set = {
        serial: this.sets.size,
        name,
        quantities,
        methodOfMeasurement,
        facts: facts.slice(),
        isPredefined: !list,
      };
      this.sets.set(signature, set);
    }
    return set;
  }

  private attributesAsFacts(record: IfcRecord): PropertyFact[] {
    return record.ifcClass.attributes.flatMap(({ name, type }, position) => {
      const value = record.values[position] ?? null;
      if (value === null || BOOKKEEPING.has(name)) return [];
      if (!listOf(value).some((item) => item instanceof Reference)) {
        return (
          this.intern(
            this.measured(
              record,
              name,
              Array.isArray(value) ? "LIST" : "SINGLE",
              plainValue(value),
              typeOf(value) ?? type,
              -1,
            ),
          ) ?? []
        );
      }
      if (!Array.isArray(value))
        return record.target(name) < 0 ? [] : (this.intern(this.reference(name, record.follow(name))) ?? []);
      const parts = record.followAll(name).filter((part) => part.is("IfcPropertySetDefinition"));
      const members = parts.flatMap((part) => this.setAt(part.index)?.facts ?? []);
      return members.length ? (this.intern({ name, kind: "COMPLEX", value: null, members }) ?? []) : [];
    });
  }

  private measured(
    record: IfcRecord,
    name: string,
    kind: PropertyKind,
    value: Json,
    dataType: string | undefined,
    ownUnit: number,
  ): PropertyFact {
    const unit = unitFor(
      name,
      hasNumber(value) ? this.units.of(dataType, record, ownUnit) : value === null ? this.units.at(ownUnit) : undefined,
    );
    return {
      name,
      description: undefined,
      kind,
      dataType,
      value,
      siValue: converts(unit) && value !== null ? inSi(value, unit) : undefined,
      unit,
    };
  }

  private readFact(record: IfcRecord): PropertyFact | undefined {
    const fact = this.readValue(record, record.text("Name") ?? "");
    if (!fact)
      return void this.file.report(
        "MALFORMED_RECORD",
        record.index,
        "stands where a property is due, and was left out",
      );
    // IFC4X3 renamed Description to Specification.
    fact.description = record.text("Description") ?? record.text("Specification");
    return fact;
  }

  private readValue(record: IfcRecord, name: string): PropertyFact | undefined {
    const list = (kind: PropertyKind, attribute: string, unitOf: () => number) => {
      const items = listOf(record.value(attribute));
      const value = record.value(attribute) ? items.map(plainValue) : null;
      return this.measured(record, name, kind, value, typeOf(items[0]), hasNumber(value) ? unitOf() : -1);
    };
    switch (record.ifcClass.name) {
      case "IfcPropertySingleValue": {
        const value = record.value("NominalValue");
        return this.measured(record, name, "SINGLE", plainValue(value), typeOf(value), record.target("Unit"));
      }
      case "IfcPropertyEnumeratedValue":
        return list(
          "ENUMERATED",
          "EnumerationValues",
          () => record.follow("EnumerationReference")?.target("Unit") ?? -1,
        );
      case "IfcPropertyListValue":
        return list("LIST", "ListValues", () => record.target("Unit"));
      case "IfcPropertyBoundedValue": {
        const bounds = ["LowerBoundValue", "UpperBoundValue", "SetPointValue"].map((bound) => record.value(bound));
        const fact = this.measured(
          record,
          name,
          "BOUNDED",
          bounds.map(plainValue),
          bounds.map(typeOf).find(Boolean),
          record.target("Unit"),
        );
        const named = ([lower = null, upper = null, setPoint = null]: Json[]) => ({ lower, upper, setPoint });
        return { ...fact, value: named(fact.value as Json[]), siValue: fact.siValue && named(fact.siValue as Json[]) };
      }
      case "IfcPropertyTableValue": {
        const defining = list("TABLE", "DefiningValues", () => record.target("DefiningUnit"));
        const defined = list("TABLE", "DefinedValues", () => record.target("DefinedUnit"));
        const siValue = {
          defining: defining.siValue ?? defining.value ?? [],
          defined: defined.siValue ?? defined.value ?? [],
        };
        return {
          ...defined,
          definingType: defining.dataType,
          value: { defining: defining.value ?? [], defined: defined.value ?? [] },
          siValue,
        };
      }
      case "IfcPropertyReferenceValue":
        return this.reference(name, record.follow("PropertyReference"));
      case "IfcComplexProperty":
        return { name, kind: "COMPLEX", value: null, members: this.membersOf(record, "HasProperties") };
      case "IfcPhysicalComplexQuantity":
        return { name, kind: "COMPLEX", value: null, members: this.membersOf(record, "HasQuantities") };
    }
    // Each simple quantity holds its number in the attribute that follows Unit.
    const attribute = record.is("IfcPhysicalSimpleQuantity") && record.ifcClass.attributes[3];
    return attribute
      ? this.measured(
          record,
          name,
          "QUANTITY",
          plainValue(record.value(attribute.name)),
          attribute.type,
          record.target("Unit"),
        )
      : undefined;
  }

  private reference(name: string, target: IfcRecord | undefined): PropertyFact {
    const value = target ? (isoTextOf(target) ?? nameOf(target) ?? null) : null;
    const fact: PropertyFact = { name, kind: "REFERENCE", dataType: target?.ifcClass.name, value };
    if (target?.is("IfcTimeSeries")) {
      const { series, unit } = this.seriesAt(target.index) ?? {};
      return { ...fact, series, unit: unitFor(name, unit) };
    }
    return target?.ifcClass.name.startsWith("IfcMaterial")
      ? { ...fact, material: this.materialAt(target.index) }
      : fact;
  }
}

function nameOf(record: IfcRecord): string | undefined {
  const person = record.follow("ThePerson") ?? record;
  const fullName = [person.text("GivenName"), person.text("FamilyName")].filter(Boolean).join(" ");
  const names = ["Name", "LayerSetName", "Identification", "ItemReference", "Location", "Description"].map(
    (attribute) => record.text(attribute),
  );
  return [
    fullName,
    ...names,
    record.follow("TheOrganization")?.text("Name"),
    record.texts("AddressLines").join(", "),
  ].find(Boolean);
}
