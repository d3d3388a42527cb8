import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { Ifc, text } from "../support/ifc.js";
import { names, newProject, useServer } from "../support/server.js";

const server = useServer();
const project = newProject();

const WORDS = ["Alpha", "alpha one", "Beta", "Größe", ""];
const CLASSES = { IfcFan: "IfcFlowMovingDevice", IfcPump: "IfcFlowMovingDevice", IfcValve: "IfcFlowController" };
const word = fc.constantFrom(...WORDS);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const watts = fc.constantFrom(0, 500, 1500, 15_000);

// The same plain facts are written as two files in different units, and evaluated in memory.
const ELEMENTS = fc
  .sample(
    fc.record({
      ifcClass: fc.constantFrom(...Object.keys(CLASSES)),
      tag: maybe(word),
      power: maybe(watts),
      typePower: maybe(watts),
      flag: maybe(fc.boolean()),
      colours: maybe(fc.uniqueArray(word, { minLength: 1, maxLength: 2 })),
      storey: maybe(fc.constantFrom("Roof", "Cellar")),
      system: maybe(word),
      isPart: fc.boolean(),
    }),
    80,
  )
  .map((facts, i) => ({ ...facts, name: `E${i}`, model: i < 40 ? "a" : "b" }));
for (const [i, element] of ELEMENTS.entries()) {
  element.parent = element.isPart && i % 40 ? ELEMENTS[i - 1] : undefined;
  element.place = element.storey ?? element.parent?.place;
}

function fileOf(model, prefix, scale) {
  const file = new Ifc();
  file.project(file.unit("POWERUNIT", "WATT", prefix));
  const storeys = Object.fromEntries(["Roof", "Cellar"].map((name) => [name, file.entity("IfcBuildingStorey", name)]));
  const systems = Object.fromEntries(
    WORDS.map((name) => [name, file.entity("IfcSystem", `s${WORDS.indexOf(name)}`, { Name: text(name) })]),
  );
  const power = (value) => (value === undefined ? {} : { Power: `IFCPOWERMEASURE(${value / scale})` });
  const records = new Map();
  for (const element of ELEMENTS.filter((each) => each.model === model)) {
    const { name, ifcClass, tag, colours, flag } = element;
    const record = file.entity(ifcClass, name, { Tag: tag === undefined ? undefined : text(tag) });
    records.set(
      element,
      file.define(record, "S", {
        ...power(element.power),
        ...(flag !== undefined && { Flag: `IFCBOOLEAN(${flag ? ".T." : ".F."})` }),
        ...(colours && {
          Colour: file.add("IfcPropertyListValue", {
            Name: "'Colour'",
            ListValues: colours.map((colour) => `IFCLABEL(${text(colour)})`),
          }),
        }),
      }),
    );
    file.type(
      file.entity(`${ifcClass}Type`, `T${name}`, { HasPropertySets: [file.set("S", power(element.typePower))] }),
      record,
    );
    if (element.storey) file.contain(storeys[element.storey], record);
    if (element.system !== undefined) file.group(systems[element.system], record);
    if (element.parent) file.aggregate(records.get(element.parent), record);
  }
  return file;
}

beforeAll(async () => {
  await server.load(`${project}/b`, fileOf("b", "KILO", 1000));
  await server.load(`${project}/a`, fileOf("a", undefined, 1));
});

function passes(value, { eq, contains, startsWith, exists, in: among }) {
  const items = [value ?? []].flat().map((item) => item.toLowerCase());
  if (exists !== undefined) return items.length > 0 === exists;
  return items.some((item) =>
    (eq ?? among) !== undefined
      ? (among ?? [eq]).some((wanted) => wanted.toLowerCase() === item)
      : contains !== undefined
        ? item.includes(contains)
        : item.startsWith(startsWith),
  );
}
function within(value, { unit, ...bounds }) {
  const [[bound, limit]] = Object.entries(bounds);
  const si = unit ? limit * 1000 : limit;
  return (
    value !== undefined &&
    { eq: value === si, lt: value < si, lte: value <= si, gt: value > si, gte: value >= si }[bound]
  );
}
const property = (e, { name, number, text: test, boolean, exists }) =>
  name === "Colour"
    ? passes(e.colours, test)
    : name === "Flag"
      ? e.flag === boolean
      : number
        ? within(e.power ?? e.typePower, number)
        : ((e.power ?? e.typePower) !== undefined) === exists;
const TERMS = {
  classes: (e, list) => list.includes(e.ifcClass) || list.includes(CLASSES[e.ifcClass]),
  models: (e, list) => list.includes(`${project}/${e.model}`),
  tag: (e, test) => passes(e.tag, test),
  properties: (e, list) => list.every((each) => property(e, each)),
  location: (e, { name }) => e.place !== undefined && passes(e.place, name),
  system: (e, { name }) => e.system !== undefined && passes(e.system, name),
  type: (e, { properties: [{ number }] }) => within(e.typePower, number),
  parent: (e, inner) => e.parent !== undefined && holds(e.parent, inner),
  part: (e, inner) => ELEMENTS.some((part) => part.parent === e && holds(part, inner)),
  and: (e, list) => list.every((inner) => holds(e, inner)),
  or: (e, list) => list.some((inner) => holds(e, inner)),
  not: (e, inner) => !holds(e, inner),
};
const holds = (element, filter) => Object.entries(filter).every(([term, value]) => TERMS[term](element, value));

const one = (fields) => fc.oneof(...Object.entries(fields).map(([name, value]) => fc.record({ [name]: value })));
const textTest = one({
  eq: fc.constantFrom(...WORDS, "ROOF", "größe"),
  in: fc.array(word, { maxLength: 2 }),
  contains: fc.constantFrom("a", "one", "oo"),
  startsWith: fc.constantFrom("al", "c"),
  exists: fc.boolean(),
});
const numberTest = fc
  .tuple(fc.constantFrom("eq", "lt", "lte", "gt", "gte"), watts, fc.boolean())
  .map(([bound, value, inKw]) => (inKw ? { [bound]: value / 1000, unit: "kW" } : { [bound]: value }));
const power = fc.record({ name: fc.constant("Power"), number: numberTest });
const LEAVES = {
  classes: fc.subarray([...Object.keys(CLASSES), "IfcFlowMovingDevice"]),
  models: fc.subarray([`${project}/a`, `${project}/b`]),
  tag: textTest,
  properties: fc.array(
    fc.oneof(
      power,
      fc.record({ name: fc.constant("Power"), exists: fc.boolean() }),
      fc.record({ name: fc.constant("Colour"), text: textTest }),
      fc.record({ name: fc.constant("Flag"), boolean: fc.boolean() }),
    ),
    { minLength: 1, maxLength: 2 },
  ),
  location: fc.record({ name: textTest }),
  system: fc.record({ name: textTest }),
  type: fc.record({ properties: fc.tuple(power) }),
};
function filters(depth) {
  const inner = depth ? filters(depth - 1) : undefined;
  const term = inner
    ? fc.oneof(
        one(LEAVES),
        one({
          parent: inner,
          part: inner,
          not: inner,
          and: fc.array(inner, { maxLength: 2 }),
          or: fc.array(inner, { maxLength: 3 }),
        }),
      )
    : one(LEAVES);
  return fc.array(term, { minLength: 1, maxLength: 2 }).map((terms) => Object.assign({}, ...terms));
}

it("any filter tree finds what a plain evaluation finds, across models in different units", () =>
  fc.assert(
    fc.asyncProperty(filters(3), async (filter) => {
      const { elements } = await server.ask(
        "query ($filter: EntityFilter) { elements(filter: $filter, first: 100) { nodes { name } } }",
        { filter: { project, ...filter } },
      );
      expect(names(elements)).toEqual(names(ELEMENTS.filter((element) => holds(element, filter))));
    }),
    { numRuns: 60 },
  ));

it("a range that is asked for often is answered from memory, and finds the same", async () => {
  await fc.assert(
    fc.asyncProperty(LEAVES.classes, power, async (classes, each) => {
      const filter = { classes, properties: [each] };
      const { elements } = await server.ask(
        "query ($filter: EntityFilter) { elements(filter: $filter, first: 100) { nodes { name } } }",
        { filter: { project, ...filter } },
      );
      expect(names(elements)).toEqual(names(ELEMENTS.filter((element) => holds(element, filter))));
    }),
    { numRuns: 100 },
  );
  const before = server.database.calls;
  await server.ask(
    `{ elements(filter: { project: "${project}", properties: [{ name: "Power", number: { gt: 123 } }] }) { totalCount } }`,
  );
  // The one call asks whether the store has changed.
  expect(server.database.calls - before).toBe(1);
});

it.each([false, true])(
  "pages sorted by a property hold each element once, missing values last and ties by id (descending: %s)",
  async (descending) => {
    const query = `query ($after: String) { elements(filter: { project: "${project}" }, orderBy: [{ property: { name: "Power" }, descending: ${descending} }], first: 7, after: $after) {
    pageInfo { hasNextPage endCursor } nodes { id property(name: "Power") { si } } } }`;
    const rows = [];
    for (let page = { hasNextPage: true }; page.hasNextPage; ) {
      const { elements } = await server.ask(query, { after: page.endCursor });
      rows.push(
        ...elements.nodes.map(({ id, property: found }) => [found ? found.si * (descending ? -1 : 1) : 1e9, id]),
      );
      page = elements.pageInfo;
    }
    expect([rows.length, new Set(rows.map(([, id]) => id)).size]).toEqual([ELEMENTS.length, ELEMENTS.length]);
    expect(rows).toEqual(rows.toSorted((a, b) => a[0] - b[0] || (a[1] < b[1] ? -1 : 1)));
  },
);

it("sums across units, with a place that both models hold as one row", async () => {
  const { summary } = await server.ask(
    `{ summary(filter: { project: "${project}" }, groupBy: [{ field: STOREY }], measures: [{ property: { name: "Power" }, unit: "kW" }]) { rows { keys count measures { sum } } } }`,
  );
  expect(summary.rows).toHaveLength(3);
  for (const {
    keys: [storey],
    count,
    measures: [{ sum }],
  } of summary.rows) {
    const inside = ELEMENTS.filter(({ place = null }) => place === storey);
    expect([count, sum]).toEqual([
      inside.length,
      inside.reduce((total, e) => total + (e.power ?? e.typePower ?? 0), 0) / 1000,
    ]);
  }
});
