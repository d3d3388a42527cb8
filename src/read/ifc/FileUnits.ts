import type { Handover } from "../../model/index.js";
import {
  composeSymbol,
  dataTypeNamed,
  defaultUnitOf,
  parseUnit,
  siUnitOf,
  tidy,
  toSi,
  tryParseUnit,
  type Unit,
  unconvertible,
} from "../../standard/index.js";
import type { IfcFile } from "./IfcFile.js";
import type { IfcRecord } from "./IfcRecord.js";

const PREFIX_SYMBOLS: Record<string, string> = {
  EXA: "E",
  PETA: "P",
  TERA: "T",
  GIGA: "G",
  MEGA: "M",
  KILO: "k",
  HECTO: "h",
  DECA: "da",
  DECI: "d",
  CENTI: "c",
  MILLI: "m",
  MICRO: "µ",
  NANO: "n",
  PICO: "p",
  FEMTO: "f",
  ATTO: "a",
};

/** A prefix on m² and m³ is squared and cubed with the metre; mass with no prefix is in grams. */
const SI_SYMBOLS: Record<string, string> = {
  AMPERE: "A",
  BECQUEREL: "Bq",
  CANDELA: "cd",
  COULOMB: "C",
  CUBIC_METRE: "m³",
  DEGREE_CELSIUS: "°C",
  FARAD: "F",
  GRAM: "g",
  GRAY: "Gy",
  HENRY: "H",
  HERTZ: "Hz",
  JOULE: "J",
  KELVIN: "K",
  LUMEN: "lm",
  LUX: "lx",
  METRE: "m",
  MOLE: "mol",
  NEWTON: "N",
  OHM: "Ω",
  PASCAL: "Pa",
  RADIAN: "rad",
  SECOND: "s",
  SIEMENS: "S",
  SIEVERT: "Sv",
  SQUARE_METRE: "m²",
  STERADIAN: "sr",
  TESLA: "T",
  VOLT: "V",
  WATT: "W",
  WEBER: "Wb",
};

const SHORT_SYMBOLS = [
  "ft",
  "in",
  "ft²",
  "in²",
  "ft³",
  "in³",
  "yd",
  "lb",
  "lbf",
  "psi",
  "°",
  "°F",
  "min",
  "h",
  "L",
  "gal",
];

const close = (a: number | null, b: number | null) => a !== null && b !== null && Math.abs(a - b) <= 1e-4 * Math.abs(b);

/** Which unit a number is in: its own, else the project's for its kind of measure, else SI. */
export class FileUnits {
  readonly at: (index: number) => Unit | undefined;
  private readonly assigned = new Map<string, Unit>();

  constructor(private readonly file: IfcFile) {
    this.at = file.memoize((record) => this.read(record));
    // Files hold unused units and orphan assignments; only the one that the project refers to counts.
    const contexts = [...file.all("IfcProject"), ...file.all("IfcProjectLibrary")];
    const assignment = contexts.map((context) => context.follow("UnitsInContext")).find(Boolean);
    for (const record of assignment?.followAll("Units") ?? []) {
      const unitType = record.is("IfcMonetaryUnit") ? "MONETARYUNIT" : record.text("UnitType");
      const unit = this.at(record.index);
      if (unitType && unit && !this.assigned.has(unitType)) this.assigned.set(unitType, unit);
    }
  }

  get forHandover(): Pick<Handover, "currency" | "lengthFactor" | "areaFactor" | "units"> {
    const [money, length, area] = ["MONETARYUNIT", "LENGTHUNIT", "AREAUNIT"].map((unitType) =>
      this.assigned.get(unitType),
    );
    return {
      currency: money?.symbol || undefined,
      lengthFactor: length?.factor ?? 1,
      areaFactor: area?.factor ?? 1,
      units: Object.fromEntries(this.assigned),
    };
  }

  /** The project's for a measure, with no finding where it has none. */
  ofMeasure(dataType: string | undefined): Unit | undefined {
    const unitType = dataType && dataTypeNamed(dataType)?.unitType;
    return unitType ? (this.assigned.get(unitType) ?? defaultUnitOf(unitType)) : undefined;
  }

  /** The unit of a measure in `record`; undefined for counts and ratios. */
  of(dataType: string | undefined, record: IfcRecord, ownUnit = -1): Unit | undefined {
    const own = this.at(ownUnit);
    const unitType = dataType && dataTypeNamed(dataType)?.unitType;
    if (own || !unitType) return own;
    let unit = this.assigned.get(unitType);
    if (!unit) {
      unit = defaultUnitOf(unitType);
      this.assigned.set(unitType, unit);
      const outcome = unit.symbol ? `such numbers are taken to be in ${unit.symbol}` : "such numbers have no unit";
      this.file.report(
        "MISSING_UNIT",
        record.index,
        `holds an ${dataType}, but the project has no ${unitType}; ${outcome}`,
      );
    }
    return unit;
  }

  /** An attribute in SI, by the measure that the schema gives it. */
  siAttribute(record: IfcRecord, name: string): number | undefined {
    const value = record.number(name);
    const type = record.ifcClass.attributes[record.ifcClass.positions.get(name) ?? -1]?.type;
    return value === undefined ? undefined : toSi(value, this.of(type, record));
  }

  private read(record: IfcRecord): Unit | undefined {
    if (record.is("IfcMonetaryUnit")) return unconvertible(record.text("Currency") ?? "");
    if (record.is("IfcContextDependentUnit")) return unconvertible(record.text("Name") ?? "");
    const unit = record.is("IfcSIUnit")
      ? siUnit(record)
      : record.is("IfcConversionBasedUnit")
        ? this.convertedUnit(record)
        : record.is("IfcDerivedUnit")
          ? this.derivedUnit(record)
          : undefined;
    if (!unit || (unit.factor !== null && !(unit.factor > 0 && Number.isFinite(unit.factor)))) {
      this.file.report("MALFORMED_RECORD", record.index, "is used as a unit, but defines none");
      return unconvertible(record.text("Name") ?? "?");
    }
    // Exporters get the exponents of derived units wrong, so the kind of unit names the dimension.
    const si = siUnitOf(record.text("UnitType") ?? "");
    return si && !si.startsWith("~") && unit.factor !== null ? { ...unit, siSymbol: parseUnit(si).siSymbol } : unit;
  }

  private convertedUnit(record: IfcRecord): Unit | undefined {
    const name = record.text("Name") ?? "";
    const conversion = record.follow("ConversionFactor");
    const [base, ratio] = [this.at(conversion?.target("UnitComponent") ?? -1), conversion?.number("ValueComponent")];
    const named = tryParseUnit(name.replace(/_/g, " "));
    if (!base?.factor || !ratio) {
      this.file.report(
        "MALFORMED_RECORD",
        record.index,
        `has no usable conversion factor; ${named ? "its name was used" : "its numbers do not convert"}`,
      );
      return named ?? unconvertible(name);
    }
    // The factor in the file wins over the name. kelvin = (value - offset) × factor.
    let factor = tidy(ratio * base.factor);
    // The standard's own example once had Fahrenheit's factor upside down, which makes a warm room 950 K.
    if (named?.factor && named.offset && named.factor !== 1 && close(1 / factor, named.factor)) {
      this.file.report("MALFORMED_RECORD", record.index, `has the factor ${factor} for ${name}; its inverse was used`);
      factor = named.factor;
    }
    const stated = record.number("ConversionOffset");
    const offset =
      stated === undefined
        ? close(factor, named?.factor ?? null)
          ? (named?.offset ?? 0)
          : 0
        : (base.offset ?? 0) - stated * factor;
    const fits = (unit: Unit) =>
      unit.siSymbol === base.siSymbol && close(factor, unit.factor) && !unit.offset === !offset;
    return {
      symbol: SHORT_SYMBOLS.find((symbol) => fits(parseUnit(symbol))) ?? name,
      siSymbol: base.siSymbol,
      factor,
      offset,
    };
  }

  private derivedUnit(record: IfcRecord): Unit | undefined {
    const parts = record
      .followAll("Elements")
      .map((part) => [this.at(part.target("Unit")), part.number("Exponent") ?? 1] as const);
    if (!parts.length) return undefined;
    const compose = (symbolOf: (unit: Unit) => string) =>
      composeSymbol(parts.map(([unit, exponent]) => [unit ? symbolOf(unit) : "?", exponent]));
    const symbol = compose((unit) => unit.symbol).replace(/^dm³/, "L");
    if (parts.some(([unit]) => !unit?.factor)) return unconvertible(symbol);
    const factor = parts.reduce((product, [unit, exponent]) => product * (unit?.factor ?? 1) ** exponent, 1);
    const si = compose((unit) => unit.siSymbol ?? "");
    // No offset applies inside a derived unit: per °C is per K.
    return { symbol, siSymbol: tryParseUnit(si)?.siSymbol ?? si, factor: tidy(factor), offset: 0 };
  }
}

function siUnit(record: IfcRecord): Unit | undefined {
  const symbol = `${PREFIX_SYMBOLS[record.text("Prefix") ?? ""] ?? ""}${SI_SYMBOLS[record.text("Name") ?? ""] ?? "?"}`;
  const unit = tryParseUnit(symbol);
  return unit ? { ...unit, symbol: symbol === "dm³" ? "L" : symbol } : undefined;
}
