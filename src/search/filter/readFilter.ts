import { InputError, searchText } from "../../base/index.js";
import { type Bounds, foldLabel, LABEL_FIELDS, textIn, type ValueTest, withinFloats } from "../../model/index.js";
import { converter, dimensionOf, parseUnit, toSi, unitFor } from "../../standard/index.js";
import { classFilter } from "./classFilter.js";
import { parseSelector } from "./parseSelector.js";
import { allOf, anyOf, EVERYTHING, type Filter, not, type Selection } from "./tree.js";

/** GraphQL gives a field that is left out as undefined, and one that is set to null as null. */
type Input<Fields> = { [Name in keyof Fields]?: Fields[Name] | null };

type TextFilter = Input<{ eq: string; in: string[]; contains: string; startsWith: string; exists: boolean }>;
type NumberFilter = Input<{ eq: number; lt: number; lte: number; gt: number; gte: number; unit: string }>;
type DateFilter = Input<{ before: string; onOrAfter: string; exists: boolean }>;
type PropertyFilter = { name: string } & Input<{
  set: string;
  exists: boolean;
  text: TextFilter;
  number: NumberFilter;
  boolean: boolean;
}>;
type SeriesFilter = Input<{ name: string; set: string; latest: NumberFilter; silentSince: number }>;
type NearFilter = { entity: string; within: number; unit: string };
type AssetFilter = Input<{
  maintainable: boolean;
  manufacturer: TextFilter;
  serialNumber: TextFilter;
  assetIdentifier: TextFilter;
  modelNumber: TextFilter;
  barCode: TextFilter;
  tagNumber: TextFilter;
  installedOn: DateFilter;
  warrantyEndsOn: DateFilter;
}>;

interface FilterFields {
  project: string;
  models: string[];
  ids: string[];
  globalIds: string[];
  classes: string[];
  predefinedTypes: string[];
  template: boolean;
  off: boolean;
  consumer: boolean;
  distinct: boolean;
  name: TextFilter;
  tag: TextFilter;
  search: string;
  label: string;
  properties: PropertyFilter[];
  material: TextFilter;
  classification: TextFilter;
  asset: AssetFilter;
  type: EntityFilter;
  location: EntityFilter;
  system: EntityFilter;
  group: EntityFilter;
  parent: EntityFilter;
  part: EntityFilter;
  near: NearFilter;
  series: SeriesFilter;
  selector: string;
  and: EntityFilter[];
  or: EntityFilter[];
  not: EntityFilter;
}
export type EntityFilter = Input<FilterFields>;

export interface FilterLimits {
  filterDepth: number;
  filterTerms: number;
}

const PRESENT: ValueTest = { is: "present" };
const IS_OFF: Filter = { op: "field", field: "off", test: PRESENT };
const RELATIONS = ["type", "location", "system", "group", "parent", "part"] as const;

/** Checks a filter as the API takes it, and turns it into a tree. */
export function readFilter(input: EntityFilter | null | undefined, limits: FilterLimits): Selection {
  if (!input) return { filter: EVERYTHING, distinct: false };
  let distinct = false;
  let selectorTerms = 0;
  // A selector is counted while it is read, as reading a long one would hold the server.
  const countTerm = () => checkTermCount(++selectorTerms, limits);
  function read(given: EntityFilter, depth: number, place: "list" | "branch" | "relation"): Filter {
    if (depth > limits.filterDepth)
      throw new InputError(`The filter nests more than ${limits.filterDepth} deep (PLENUM_MAX_FILTER_DEPTH).`);
    checkTermCount(Math.max(given.and?.length ?? 0, given.or?.length ?? 0, given.properties?.length ?? 0), limits);
    if (given.distinct && place === "branch")
      throw new InputError("`distinct` is about the whole list; move it out of `or` and `not`.");
    if (given.distinct && place === "list") distinct = true;
    const branch = (inner: EntityFilter) => read(inner, depth + 1, place === "list" ? "branch" : place);
    return allOf(
      ...ownTerms(given),
      ...when(given.selector, (selector) => parseSelector(selector, countTerm)),
      ...RELATIONS.flatMap((relation) =>
        when(given[relation], (inner) => ({ op: "related", relation, of: read(inner, depth + 1, "relation") })),
      ),
      ...(given.and ?? []).map((inner) => read(inner, depth + 1, place)),
      ...when(given.or, (inner) => anyOf(...inner.map(branch))),
      ...when(given.not, (inner) => not(branch(inner))),
    );
  }
  const filter = read(input, 1, "list");
  checkSize(filter, limits);
  return { filter, distinct };
}

function checkTermCount(terms: number, limits: FilterLimits): void {
  if (terms > limits.filterTerms)
    throw new InputError(
      `The filter has more than ${limits.filterTerms} terms (PLENUM_MAX_FILTER_TERMS). Use a list, such as \`ids\` or \`in\`.`,
    );
}

function checkSize(filter: Filter, limits: FilterLimits): void {
  let terms = 0;
  const visit = (term: Filter, depth: number): void => {
    terms += term.op === "search" ? term.values.length : 1;
    checkTermCount(terms, limits);
    // One level of input gives at most four of the tree; a selector can nest without any.
    if (depth > 4 * limits.filterDepth)
      throw new InputError(`The filter nests more than ${limits.filterDepth} deep (PLENUM_MAX_FILTER_DEPTH).`);
    if ("of" in term) for (const inner of [term.of].flat()) visit(inner, depth + 1);
  };
  visit(filter, 1);
}

/** None or one, by whether a field is given. */
const optional =
  <Made>() =>
  <Value>(value: Value | null | undefined, make: (value: Value) => Made): Made[] =>
    value === null || value === undefined ? [] : [make(value)];
const when = optional<Filter>();
const testWhen = optional<ValueTest>();

function ownTerms(given: EntityFilter): Filter[] {
  const { asset } = given;
  return [
    ...when(given.project, (id) => ({ op: "project", id })),
    ...(["models", "ids", "globalIds"] as const).flatMap((op) => when(given[op], (values) => ({ op, values }))),
    ...when(given.classes, classFilter),
    ...when(given.predefinedTypes, (values) => ({ op: "field", field: "predefinedType", test: textIn(values) })),
    ...when(given.template, (value) => ({ op: "template", value })),
    ...when(given.search?.trim() || null, (text) => ({ op: "search", values: searchText(text).split(/\s+/) })),
    ...when(given.label, (text) => ({ op: "label", text: foldLabel(text) })),
    ...when(given.name, (text) => textField("name", text)),
    ...when(given.tag, (text) => textField("tag", text)),
    ...when(given.material, (text) => textField("materials", text)),
    ...when(given.classification, (text) => textField("classifications", text)),
    ...(given.properties ?? []).map(propertyTerm),
    ...when(asset?.maintainable, (value) => ({ op: "field", field: "maintainable", test: { is: "boolean", value } })),
    ...(["manufacturer", "modelNumber", ...LABEL_FIELDS] as const).flatMap((field) =>
      when(asset?.[field], (text) => textField(field, text)),
    ),
    ...(["installedOn", "warrantyEndsOn"] as const).flatMap((field) =>
      when(asset?.[field], (days) => dateField(field, days)),
    ),
    ...when(given.off, (wanted) => (wanted ? IS_OFF : not(IS_OFF))),
    ...when(given.consumer, (wanted) => (wanted ? { op: "consumer" } : not({ op: "consumer" }))),
    ...when(given.near, nearTerm),
    ...when(given.series, seriesTerm),
  ];
}

function nearTerm({ entity: id, within, unit }: NearFilter): Filter {
  if (within < 0) throw new InputError(`\`near.within\` cannot be negative; got ${within}.`);
  return { op: "near", id, metres: withinFloats(converter(parseUnit(unit), parseUnit("m"))(within)) };
}

function seriesTerm({ name, set, latest, silentSince }: SeriesFilter): Filter {
  const unit = latest?.unit == null ? undefined : unitFor(name, parseUnit(latest.unit));
  return {
    op: "series",
    name,
    set,
    latest: latest ? siBounds(latest, (value) => toSi(value, unit)) : undefined,
    unit: unit && { symbol: unit.symbol, dimension: dimensionOf(unit) },
    silentSince: silentSince ?? undefined,
  };
}

function textTests(text: TextFilter): ValueTest[] {
  return [
    ...testWhen(text.eq, (value) => textIn([value])),
    ...testWhen(text.in, textIn),
    ...(["contains", "startsWith"] as const).flatMap((how) =>
      testWhen(text[how], (value) => ({ is: "text", how, values: [value], exactCase: false })),
    ),
  ];
}

/** All tests must pass on one and the same value. */
function tested(term: (test: ValueTest) => Filter, tests: ValueTest[], exists: (boolean | null | undefined)[]): Filter {
  return allOf(
    ...(tests.length ? [term(tests.length > 1 ? { is: "all", of: tests } : (tests[0] as ValueTest))] : []),
    ...(exists.includes(true) && !tests.length ? [term(PRESENT)] : []),
    ...(exists.includes(false) ? [not(term(PRESENT))] : []),
  );
}

const textField = (field: string, text: TextFilter) =>
  tested((test) => ({ op: "field", field, test }), textTests(text), [text.exists]);

function dateField(field: string, { before, onOrAfter, exists }: DateFilter): Filter {
  const tests: ValueTest[] =
    before || onOrAfter ? [{ is: "range", bounds: { lt: before ?? undefined, gte: onOrAfter ?? undefined } }] : [];
  return tested((test) => ({ op: "field", field, test }), tests, [exists]);
}

function propertyTerm({ name, set = null, exists, text, number, boolean }: PropertyFilter): Filter {
  const unit = number?.unit == null ? undefined : unitFor(name, parseUnit(number.unit));
  const tests = [
    ...textTests(text ?? {}),
    ...testWhen(number, (limits) => ({ is: "range", bounds: siBounds(limits, (value) => toSi(value, unit)) })),
    ...testWhen(boolean, (value) => ({ is: "boolean", value })),
  ];
  const term = (test: ValueTest): Filter => ({
    op: "property",
    set,
    name,
    test,
    unit: unit && test !== PRESENT ? { symbol: unit.symbol, dimension: dimensionOf(unit) } : undefined,
  });
  // A bare name asks for the property.
  return tested(term, tests, [exists ?? text?.exists ?? true, text?.exists]);
}

function siBounds({ eq, lt, lte, gt, gte }: NumberFilter, convert: (value: number) => number): Bounds<number> {
  // A little slack keeps 15 kW from being above or below 15,000 W by a rounding error.
  function edge(value: number | null | undefined, slack: number): number | undefined {
    if (value == null) return undefined;
    const si = withinFloats(convert(value));
    return withinFloats(si + Math.abs(si) * slack);
  }
  return {
    lt: edge(lt, -1e-12),
    gt: edge(gt, 1e-12),
    lte: Math.min(edge(lte, 1e-12) ?? Number.MAX_VALUE, edge(eq, 1e-9) ?? Number.MAX_VALUE),
    gte: Math.max(edge(gte, -1e-12) ?? -Number.MAX_VALUE, edge(eq, -1e-9) ?? -Number.MAX_VALUE),
  };
}
