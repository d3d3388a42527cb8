import { InputError, quoted } from "../../base/index.js";
import { fieldOfAttribute, textIn, type ValueTest, valueTester, withinFloats } from "../../model/index.js";
import { isAttributeName, isLinkName } from "../../standard/index.js";
import { classFilter } from "./classFilter.js";
import { SelectorText, type Word } from "./SelectorText.js";
import { allOf, anyOf, type Filter, type FilterRelation, NOTHING, not } from "./tree.js";
import { type Hop, type Leaf, parseValuePaths, type ValuePath } from "./valuePath.js";

type Term = (test: ValueTest) => Filter;

const KEY = /[^,.=><*!+\s]+/y;
// As in IfcOpenShell a bare value holds no dot, but a decimal number needs no quotes here.
const VALUE = /-?\d+\.\d+(?![^,+\s])|[^,.=><*!\s]+/y;
const BOUNDS = { ">": "gt", ">=": "gte", "<": "lt", "<=": "lte" } as const;
/** What a group starts from when it names no class. */
const PRODUCTS: Filter = { op: "classes", values: ["IfcProduct", "IfcTypeProduct"] };

const field =
  (name: string): Term =>
  (test) => ({ op: "field", field: name, test });
const either =
  (...terms: Term[]): Term =>
  (test) =>
    anyOf(...terms.map((term) => term(test)));
const through =
  (relation: FilterRelation, term: Term): Term =>
  (test) => ({ op: "related", relation, of: term(test) });
const named = either(field("name"), field("globalId"));
/** To IFC a system is a group too. */
const inGroup = (term: Term) => either(through("group", term), through("system", term));
const EDGE_HOPS: ValuePath["hops"] = ["type", "container", "space", "storey", "building", "site", "system", "group"];

/** NOTDEFINED is no predefined type, but it can be asked for by name. */
const predefinedType: Term = (test) => {
  const known = field("predefinedType");
  const isOpen = test.is === "text" && test.values.includes("NOTDEFINED");
  return isOpen ? allOf(field("PredefinedType")(test), not(known({ is: "present" }))) : known(test);
};

const FACETS = new Map<unknown, Term>([
  ["type", through("type", named)],
  ["material", either(field("materials"), field("materialCategories"))],
  ["classification", field("classifications")],
  ["location", through("location", named)],
  ["parent", through("within", named)],
  ["group", inGroup(named)],
]);

/** IfcOpenShell's selector syntax: groups joined by `+`, each of terms joined by `,` and read from left to right. */
export function parseSelector(selector: string, countTerm: () => void): Filter {
  const text = new SelectorText(selector, "selector");
  const groups: Filter[] = [];
  do {
    let selected: Filter | null = null;
    do {
      countTerm();
      selected = parseTerm(text, selected);
    } while (text.take(/,/y));
    groups.push(selected);
  } while (text.take(/\+/y));
  if (!text.ended) text.fail('expected "," or "+". Put text with spaces, dots or commas in double quotes.');
  return anyOf(...groups);
}

/** Classes and GlobalIds add to what is selected, or with `!` take from it; every other term narrows it. */
function parseTerm(text: SelectorText, selected: Filter | null): Filter {
  const removes = text.take(/!/y);
  const isQuery = text.take(/query:/y);
  const first = text.word(
    isQuery ? /[^,=><*!\s]+/y : KEY,
    "a class, a GlobalId or a comparison, such as IfcFan or Name=CT-1",
  );
  const second = !isQuery && text.take(/\./y) ? propertyName(text) : undefined;
  const operator = text.take(/!?\s*\*?=|[<>]=?/y)?.replace(/\s/g, "");
  if (!operator) {
    if (second || isQuery || !first.bare) text.fail("expected one of = != > >= < <= *= !*=.");
    const name = first.match as string;
    const isGlobalId = /^[0-3][\w$]{21}$/.test(name);
    const values = [name];
    for (let more = isGlobalId && takeGlobalId(text, removes); more; more = takeGlobalId(text, removes))
      values.push(more);
    const term: Filter = isGlobalId
      ? { op: "globalIds", values }
      : text.attempt(() => classFilter([name]), first.position);
    return removes ? allOf(selected ?? PRODUCTS, not(term)) : anyOf(selected ?? NOTHING, term);
  }
  if (removes)
    text.fail('"!" goes before a class or a GlobalId; to negate a comparison, use != or !*=.', first.position);
  const term = text.attempt(() => termOf(first, second, Boolean(isQuery)), first.position);
  const value = text.word(VALUE, "a value");
  const isNull = value.bare && value.match === "NULL";
  const test = text.attempt(() => testOf(operator.replace("!", ""), value), value.position);
  const isNegated = operator.startsWith("!") !== isNull;
  if (typeof term !== "function") return { op: "path", path: term, test, isNegated, of: selected ?? PRODUCTS };
  return allOf(selected ?? PRODUCTS, isNegated ? not(term(test)) : term(test));
}

/** With the names of members after it, as in `Core.Width`. */
function propertyName(text: SelectorText): Word {
  const word = text.word(KEY, "a property name");
  while (typeof word.match === "string" && text.take(/\./y)) {
    const { match, position } = text.word(KEY, "a member's name");
    word.match = typeof match === "string" ? `${word.match}.${match}` : text.fail("a member needs its name.", position);
  }
  return word;
}

/** A run of GlobalIds, as a viewer copies them, is one term however long it is. */
const takeGlobalId = (text: SelectorText, removes: string | undefined) =>
  text.take(removes ? /,\s*!\s*[0-3][\w$]{21}(?=\s*(?:[,+]|$))/y : /,\s*[0-3][\w$]{21}(?=\s*(?:[,+]|$))/y)?.slice(-22);

/** A path where the graph cannot answer it.  */
function termOf(first: Word, second: Word | undefined, isQuery: boolean): Term | ValuePath {
  if (second) return leafTerm({ is: "property", set: first.match, name: second.match });
  const facet = isQuery ? undefined : FACETS.get(first.match);
  if (facet) return facet;
  if (typeof first.match !== "string")
    throw new InputError("expected Set.Property; write /.*/.Name for a property in any set.");
  if (!isQuery && /^[A-Z]/.test(first.match) && !isAttributeName(first.match) && !isLinkName(first.match)) {
    throw new InputError(
      `${quoted(first.match)} is no IFC attribute. For a property write Set.${first.match}, or /.*/.${first.match} for any set.`,
    );
  }
  return pathTerm(parseValuePaths(first.match)[0] as ValuePath);
}

function leafTerm(leaf: Leaf): Term {
  switch (leaf.is) {
    case "property":
      return (test) => ({ op: "property", set: leaf.set, name: leaf.name, test });
    case "attribute":
      return leaf.name === "PredefinedType" ? predefinedType : field(fieldOfAttribute(leaf.name) ?? leaf.name);
    case "predefinedType":
      return predefinedType;
    case "asset":
      return field(leaf.field);
    case "material":
      return field(leaf.field === "name" ? "materials" : "materialCategories");
    case "class":
      return field("ifcClass");
    case "coordinate":
      return (test) => ({ op: "coordinate", axis: leaf.axis, test });
    case "off":
      // Only those that are off have the field.
      return (test) => {
        const [isOff, passes] = [field("off")({ is: "present" }), valueTester(test)];
        return anyOf(...(passes(true) ? [isOff] : []), ...(passes(false) ? [not(isOff)] : []));
      };
    case "model":
      throw new InputError("`model` is not supported in a selector; use the filter's `models`.");
    default:
      return field(leaf.is);
  }
}

function pathTerm(path: ValuePath): Term | ValuePath {
  const { hops, leaf, pick } = path;
  const steps = hops.filter((hop): hop is Hop & FilterRelation => EDGE_HOPS.includes(hop));
  if (pick !== undefined || steps.length < hops.length || leaf.is === "classification") return path;
  const step = (inner: Term, hop: FilterRelation) => (hop === "group" ? inGroup(inner) : through(hop, inner));
  return steps.reduceRight(step, leafTerm(leaf));
}

/** Case matters, and numbers are compared as the file writes them. */
function testOf(operator: string, { match, bare }: Word): ValueTest {
  const number =
    typeof match === "string" && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(match)
      ? withinFloats(Number(match))
      : null;
  if (operator in BOUNDS) {
    const isDay = typeof match === "string" && /^\d{4}-\d\d-\d\d/.test(match);
    if (number === null && !isDay) throw new InputError(`${operator} needs a number, or a day as YYYY-MM-DD.`);
    return {
      is: "range",
      bounds: { [BOUNDS[operator as keyof typeof BOUNDS]]: number ?? (match as string) },
      asWritten: true,
    };
  }
  if (typeof match !== "string") return { is: "pattern", source: match.pattern };
  if (bare && match === "NULL") return { is: "present" };
  if (bare && (match === "TRUE" || match === "FALSE")) return { is: "boolean", value: match === "TRUE" };
  const text: ValueTest =
    operator === "*=" ? { is: "text", how: "contains", values: [match], exactCase: true } : textIn([match], true);
  const readings: ValueTest[] = [text];
  if (number !== null) readings.push({ is: "range", bounds: { gte: number, lte: number }, asWritten: true });
  if (/^(true|false|1|0)$/i.test(match)) readings.push({ is: "boolean", value: /^(true|1)$/i.test(match) });
  return readings.length > 1 ? { is: "any", of: readings } : text;
}
