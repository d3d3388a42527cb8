import { type Json, once, quoted } from "../../base/index.js";
import type { PropertyFact, PropertySet, Scalar } from "../../model/index.js";
import { displayText, isWithinBounds, rangeOfFact, siValueOf } from "../../model/index.js";
import { type FacetOf, type Restriction, xsdNumberIn } from "../ids/index.js";
import type { Candidate } from "./Candidate.js";
import { absent, isValue, isWholeType, judged, type Outcome } from "./outcome.js";

type PropertyFacet = FacetOf<"property">;

/** Values of one data type, in SI. A table has two such columns. */
interface TypedValues {
  type: string | undefined;
  values: Scalar[];
}

/** IDS does not look into complex properties and references. */
function columnsOf(fact: PropertyFact): TypedValues[] {
  const value = siValueOf(fact);
  const column = (type: string | undefined, items: Json | undefined) => ({
    type,
    values: [items].flat().filter((item) => isValue(item, type)),
  });
  if (fact.kind === "COMPLEX" || fact.kind === "REFERENCE") return [];
  if (typeof value !== "object" || value === null || Array.isArray(value)) return [column(fact.dataType, value)];
  if (fact.kind === "TABLE") return [column(fact.definingType, value.defining), column(fact.dataType, value.defined)];
  return [column(fact.dataType, Object.values(value))];
}

/** One value that fits is enough, but all must keep to bounds. A range must then be closed on each side that is bounded. */
function fits(fact: PropertyFact, { type, values }: TypedValues, wanted: Restriction): boolean {
  const { bounds, choices } = wanted.terms;
  const allows = (value: Scalar) => wanted.allows(value, isWholeType(type));
  const range = rangeOfFact(fact, siValueOf(fact));
  if (!bounds) {
    const holds = (text: string) =>
      isWithinBounds(xsdNumberIn(text), { gte: range?.lower ?? Infinity, lte: range?.upper ?? -Infinity });
    return values.some(allows) || (range?.setPoint === null && choices?.some(holds) === true);
  }
  const isOpen =
    range?.setPoint === null &&
    ((range.lower === null && (bounds.gt ?? bounds.gte)) || (range.upper === null && (bounds.lt ?? bounds.lte)));
  return !isOpen && values.every(allows);
}

function shownFact(fact: PropertyFact): string {
  const { value, unit, siValue } = fact;
  const text = typeof value === "string" ? quoted(value) : (displayText(fact)?.slice(0, 200) ?? "");
  const inSi = typeof siValue === "number" && siValue !== value && unit?.siSymbol;
  return inSi ? `${text}, which is ${siValue} ${unit.siSymbol}` : text;
}

function judgeFact(fact: PropertyFact, { dataType, value }: PropertyFacet, shown: (text: string) => string): Outcome {
  const filled = columnsOf(fact).filter(({ values }) => values.length);
  if (!filled.length)
    return absent(
      shown(
        fact.kind === "COMPLEX" || fact.kind === "REFERENCE"
          ? `a ${fact.kind.toLowerCase()} property, which IDS cannot check`
          : "no value",
      ),
    );
  const typed = filled.filter(({ type }) => !dataType || type?.toUpperCase() === dataType);
  if (!typed.length) return judged(false, () => shown(`an ${fact.dataType?.toUpperCase()}`));
  return judged(!value || typed.some((column) => fits(fact, column, value)), () => shown(shownFact(fact)));
}

/** A predefined set goes by its class here, and by its own name in IDS. */
function isNamed({ name, properties }: PropertySet, wanted: Restriction): boolean {
  if (wanted.allows(name)) return true;
  const own = name.startsWith("Ifc") && properties.find(({ fact }) => fact.name === "Name")?.fact.value;
  return typeof own === "string" && wanted.allows(own);
}

function judgeSet(set: PropertySet, facet: PropertyFacet): Outcome {
  const where = (name: string) => (facet.set.only && facet.name.only ? "" : ` in ${set.name}${name}`);
  const outcomes = set.properties
    .filter(({ fact, repeat }) => !repeat && facet.name.allows(fact.name))
    .map(({ fact }) => judgeFact(fact, facet, (text) => text + where(`.${fact.name}`)));
  return (
    outcomes.find(({ is }) => is === "wrong") ??
    outcomes.find(({ is }) => is === "met") ??
    outcomes[0] ??
    absent(`no such property${where("")}`)
  );
}

/** Every set that fits must have the property, and every property that fits must be right. Sets are shared, so each is judged once. */
export function propertyJudge(facet: PropertyFacet): (candidate: Candidate) => Outcome {
  const outcomeOf = once((set: PropertySet) => (isNamed(set, facet.set) ? judgeSet(set, facet) : null));
  const noSet = absent("no such set");
  const { only } = facet.set;
  return ({ sets }) => {
    let worst: Outcome | undefined;
    for (const set of sets) {
      const outcome = only === undefined || set.name === only || set.name.startsWith("Ifc") ? outcomeOf(set) : null;
      if (outcome?.is === "wrong") return outcome;
      if (outcome && worst?.is !== "absent") worst = outcome;
    }
    return worst ?? noSet;
  };
}
