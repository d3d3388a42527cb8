import { setImmediate as nextTurn } from "node:timers/promises";
import { quoted } from "../../base/index.js";
import type { IdsElement } from "./IdsElement.js";
import { Restriction, type RestrictionTerms, xsdNumberIn } from "./Restriction.js";
import { xsdPatternTest } from "./xsdPattern.js";

const BOUND_ELEMENTS = { minInclusive: "gte", minExclusive: "gt", maxInclusive: "lte", maxExclusive: "lt" } as const;
const COUNT_ELEMENTS = ["length", "minLength", "maxLength", "totalDigits", "fractionDigits"];
const RESTRICTION_CHILDREN = [
  "annotation?",
  "enumeration*",
  "pattern*",
  "whiteSpace?",
  ...[...Object.keys(BOUND_ELEMENTS), ...COUNT_ELEMENTS].map((name) => `${name}?`),
];

function countOf(element: IdsElement | undefined): number | undefined {
  const text = element?.attribute("value");
  if (text !== undefined && !/^\s*\d+\s*$/.test(text)) element?.fail(`needs a whole number; got ${quoted(text)}.`);
  return text === undefined ? undefined : Number(text);
}

function boundOf(element: IdsElement): string {
  const text = element.attribute("value").trim();
  const isTime = /^(\d{4}-\d\d|\d\d:\d\d)/.test(text);
  return isTime || !Number.isNaN(xsdNumberIn(text))
    ? text
    : element.fail(`needs a number such as 1.5, or a day such as 2026-07-01; got ${quoted(text)}.`);
}

async function patternsOf(elements: IdsElement[]): Promise<RestrictionTerms["patterns"]> {
  const patterns = [];
  for (const element of elements) {
    const source = element.attribute("value");
    try {
      patterns.push({ source, matches: xsdPatternTest(source) });
    } catch (error) {
      element.fail(
        `has the pattern ${quoted(source)}, which cannot be used: ${(error as Error).message.slice(0, 200)}.`,
      );
    }
    await nextTurn();
  }
  return patterns.length ? patterns : undefined;
}

/** Of an element that holds a <simpleValue> or an <xs:restriction>. */
export async function readRestriction(holder: IdsElement): Promise<Restriction> {
  const [element, surplus] = holder.expect(["simpleValue?", "restriction?"]).children;
  if (!element || surplus) return holder.fail("needs either a <simpleValue> or an <xs:restriction>.");
  if (element.name === "simpleValue") return new Restriction({ choices: [element.expect([]).text] });
  element.expect(RESTRICTION_CHILDREN, ["base", "id"], true);
  const choices = element.all("enumeration").map((each) => each.attribute("value"));
  const bounds = Object.entries(BOUND_ELEMENTS).flatMap(([name, kind]) =>
    element.all(name).map((each) => [kind, boundOf(each)]),
  );
  const [length, minLength = length, maxLength = length, totalDigits, fractionDigits] = COUNT_ELEMENTS.map((name) =>
    countOf(element.optional(name)),
  );
  return new Restriction({
    choices: choices.length ? choices : undefined,
    patterns: await patternsOf(element.all("pattern")),
    bounds: bounds.length ? Object.fromEntries(bounds) : undefined,
    minLength,
    maxLength,
    totalDigits,
    fractionDigits,
  });
}
