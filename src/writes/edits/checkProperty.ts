import { didYouMean, foldCase, type Json, mistakeIn, quoted } from "../../base/index.js";
import { type Correction, type EditTarget, type Handover, type PropertyFact, pathOfTarget } from "../../model/index.js";
import type { DataType, SchemaVersion, Unit } from "../../standard/index.js";
import {
  converter,
  dataTypeNamed,
  defaultUnitOf,
  dimensionOf,
  isValueType,
  measureOfDimension,
  parseUnit,
  propertyTemplateOf,
  QUANTITY_CLASSES,
  setTemplatesOf,
  toSi,
  UnitError,
  unitFor,
} from "../../standard/index.js";
import type { Given, ValueForm } from "./editRequests.js";
import {
  checkedDay,
  checkedNumber,
  checkedText,
  checkedTruth,
  LONGEST_LABEL,
  LONGEST_TEXT,
  wrongValue,
} from "./editRequests.js";

type PropertyTarget = Extract<EditTarget, { is: "property" }>;

/** What is known of a property before it is edited. */
export interface PropertySlot {
  target: PropertyTarget;
  version: SchemaVersion;
  /** As it is shown, and as the file has it. */
  before?: PropertyFact;
  stated?: PropertyFact;
  quantities: boolean;
  /** Its data type on the file's other entities. */
  usualType?: string;
  units: Handover["units"];
}

const BOUNDS = ["lower", "upper", "setPoint"] as const;
const LONGEST_LIST = 1000;

const templateOf = ({ target, version }: PropertySlot) => propertyTemplateOf(target.set, target.name, version);

function knownTypeOf(slot: PropertySlot): DataType | undefined {
  const names = [slot.before?.dataType, slot.stated?.dataType, templateOf(slot)?.dataType];
  return names.flatMap((name) => dataTypeNamed(name ?? "") ?? [])[0];
}

const listKindOf = (slot: PropertySlot) =>
  [(slot.before ?? templateOf(slot))?.kind].find((kind) => kind === "LIST" || kind === "ENUMERATED");

export function formOfProperty(slot: PropertySlot): [form: ValueForm, isList: boolean] {
  const type = knownTypeOf(slot) ?? dataTypeNamed(slot.usualType ?? "");
  const form = type?.name === "IfcDate" ? "day" : !type || type.base === "other" ? "open" : type.base;
  return [slot.quantities ? "number" : form, listKindOf(slot) !== undefined];
}

function typeOfUnit(unit: Unit): DataType {
  if (/^[A-Z]{3}$/.test(unit.symbol) && unit.factor === null) return dataTypeNamed("IfcMonetaryMeasure") as DataType;
  const type = dimensionOf(unit) ? measureOfDimension(dimensionOf(unit)) : dataTypeNamed("IfcRatioMeasure");
  if (!type)
    throw new UnitError(`IFC has no measure in ${unit.symbol}. Leave the unit out, and say it in the property's name.`);
  return type;
}

function typeOf(slot: PropertySlot, item: Json, unit: Unit | undefined, named: string | undefined): DataType {
  if (named !== undefined) {
    const type = dataTypeNamed(named.toUpperCase());
    if (type && isValueType(type.name, slot.version)) return type;
    throw mistakeIn(
      "dataType",
      `${quoted(named)} is no data type of a property in ${slot.version}. Use IfcLabel, IfcPowerMeasure or the like.`,
    );
  }
  const known = knownTypeOf(slot);
  if (known) return known;
  if (unit) return typeOfUnit(unit);
  const base = typeof item === "string" ? "text" : typeof item === "boolean" ? "boolean" : "number";
  const usual = dataTypeNamed(slot.usualType ?? "");
  const plain = { text: "IfcLabel", boolean: "IfcBoolean", number: slot.quantities ? "IfcCountMeasure" : "IfcReal" }[
    base
  ];
  return usual?.base === base ? usual : (dataTypeNamed(plain) as DataType);
}

/** The property's own, else the file's for its measure. */
function unitOf({ before, stated, units }: PropertySlot, type: DataType, given: Unit | undefined): Unit | undefined {
  const own = [before, stated].find((fact) => fact?.unit && (fact.dataType ?? type.name) === type.name)?.unit;
  if (own || !type.unitType) return own;
  const unit = units?.[type.unitType] ?? defaultUnitOf(type.unitType);
  // A file that names no currency leaves it to the user.
  return unit.symbol || unit.factor !== null ? unit : given;
}

function checkedMeasure(value: number, type: DataType, what: string, isQuantity: boolean): number {
  const rules: [holds: boolean, expected: string][] = [
    [Number.isFinite(value), "a smaller number"],
    [!(type.whole || type.name === "IfcCountMeasure") || Number.isSafeInteger(value), "a whole number"],
    [!type.positive || value > 0, "above 0"],
    [!(isQuantity || /NonNegative|Normalised/.test(type.name)) || value >= 0, "0 or more"],
    [!type.name.includes("Normalised") || value <= 1, "at most 1, or given in %"],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw wrongValue(`${what} is an ${type.name}, and must be ${broken[1]}; got ${value}.`);
  return value;
}

function checkedChoice(slot: PropertySlot, text: string, what: string): string {
  const allowed = templateOf(slot)?.allowedValues ?? [];
  const choice = allowed.length ? allowed.find((name) => foldCase(name) === foldCase(text.trim())) : text;
  if (choice === undefined) throw wrongValue(`${what} is one of ${allowed.join(", ")}; got ${quoted(text)}.`);
  return choice;
}

/** A misspelt name would make a new property beside the one that was meant. */
function refuseNearMiss(slot: PropertySlot): void {
  if (slot.before || slot.usualType || templateOf(slot)) return;
  const { set, name } = slot.target;
  const template = setTemplatesOf(slot.version).get(set);
  const hint = didYouMean(name, template?.properties.map((each) => each.name) ?? []);
  if (hint)
    throw mistakeIn(
      "path",
      `${set} has no property ${quoted(name)}.${hint} To add it all the same, give its \`dataType\`.`,
    );
}

const isRange = (value: Json): value is Record<string, Json> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The single values in what was given. */
function itemsOf(value: Json, what: string): Json[] {
  if (isRange(value) && Object.keys(value).some((key) => !BOUNDS.some((bound) => bound === key)))
    throw wrongValue(`${what} takes a text, a number, true or false, a list of those, or { lower, upper, setPoint }.`);
  const items = isRange(value) ? Object.values(value) : [value].flat();
  if (items.length > LONGEST_LIST) throw wrongValue(`A list may have ${LONGEST_LIST} values.`);
  return items.filter((item) => item !== null && !(typeof item === "string" && !item.trim()));
}

/** A number is stored in the unit that the property has, so that it reads as the file's would. */
export function checkedProperty(
  slot: PropertySlot,
  given: Given,
  dataType?: string,
): Pick<Correction, "value" | "fact" | "quantities"> {
  const { before, quantities } = slot;
  const what = pathOfTarget(slot.target);
  if (before && ["TABLE", "COMPLEX", "REFERENCE"].includes(before.kind))
    throw mistakeIn(
      "path",
      `${what} is a ${before.kind.toLowerCase()} property, which cannot be edited.`,
      "WRONG_KIND",
    );
  if (dataType === undefined) refuseNearMiss(slot);
  const { description } = before ?? {};
  const items = itemsOf(given.value, what);
  if (!items.length)
    return { value: null, fact: { kind: quantities ? "QUANTITY" : "SINGLE", description }, quantities };

  const givenUnit = given.unit === undefined ? undefined : parseUnit(given.unit);
  let type = typeOf(slot, items[0] as Json, givenUnit, dataType);
  if (type.name === "IfcLabel" && items.some((item) => String(item).length > LONGEST_LABEL))
    type = dataTypeNamed("IfcText") as DataType;
  if (givenUnit && type.base !== "number") throw new UnitError(`${what} is an ${type.name}, which takes no unit.`);
  const unit = type.base === "number" ? unitFor(slot.target.name, unitOf(slot, type, givenUnit)) : undefined;
  const convert = converter(givenUnit ?? unit, unit);
  function checked(item: Json): Json {
    if (type.base === "number") return checkedMeasure(convert(checkedNumber(item, what)), type, what, quantities);
    if (type.base === "boolean")
      return type.name === "IfcLogical" && item === "UNKNOWN" ? item : checkedTruth(item, what);
    if (type.name === "IfcDate") return checkedDay(item, what);
    const longest = type.name === "IfcText" ? LONGEST_TEXT : LONGEST_LABEL;
    return checkedChoice(slot, checkedText(item, what, longest) as string, what);
  }

  const range = isRange(given.value) ? given.value : undefined;
  const kind = range ? "BOUNDED" : (listKindOf(slot) ?? (Array.isArray(given.value) ? "LIST" : "SINGLE"));
  if (quantities && (kind !== "SINGLE" || !(QUANTITY_CLASSES[type.name] || before?.dataType === type.name)))
    throw wrongValue(`${slot.target.set} holds quantities: one length, area, volume, weight, time or count each.`);
  const shaped = (each: (item: Json) => Json): Json => {
    if (range)
      return Object.fromEntries(BOUNDS.map((bound) => [bound, range[bound] == null ? null : each(range[bound])]));
    return kind === "SINGLE" ? each(items[0] as Json) : items.map(each);
  };
  if (
    range &&
    checkedNumber(range.lower ?? -Number.MAX_VALUE, what) > checkedNumber(range.upper ?? Number.MAX_VALUE, what)
  )
    throw wrongValue(`The lower bound of ${what} is above its upper one.`);
  const siValue = unit && shaped((item) => toSi(checked(item) as number, unit));
  const fact = { kind: quantities ? "QUANTITY" : kind, dataType: type.name, description, unit, siValue } as const;
  return { value: shaped(checked), fact, quantities };
}
