import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { plainEvaluator, SETS, shownEntities } from "../support/plainFilter.js";
import { CLASSES, DAYS, MODELS, PLACES, randomEdits, randomProjects, WATTS, WORDS } from "../support/randomProject.js";
import { SEED } from "../support/seed.js";
import { newProject, useServer } from "../support/server.js";

const cached = useServer();
const uncached = useServer({ env: { PLENUM_CACHE_MB: "0" } });

const one = (fields) => fc.oneof(...Object.entries(fields).map(([name, value]) => fc.record({ [name]: value })));
const textTest = one({
  eq: fc.constantFrom(...WORDS, "GRÖSSE", "ΟΔΟΣ"),
  in: fc.subarray(WORDS, { maxLength: 2 }),
  contains: fc.constantFrom("a", "ONE", "ος", "ss"),
  startsWith: fc.constantFrom("al", "ΟΔΟΣ"),
  exists: fc.boolean(),
});
const numberTest = fc
  .tuple(fc.constantFrom("eq", "lt", "lte", "gt", "gte"), fc.constantFrom(...WATTS), fc.boolean())
  .map(([bound, value, inKw]) => (inKw ? { [bound]: value / 1000, unit: "kW" } : { [bound]: value }));
const property = (name, test) =>
  fc.record({ name: fc.constant(name), set: fc.constantFrom(...SETS, undefined), ...test });
const power = property("Power", { number: numberTest });
const placeName = fc.constantFrom(...Object.keys(PLACES));
const anyProperty = fc.oneof(
  power,
  property("Power", { exists: fc.boolean() }),
  property("Colour", { text: textTest.filter((test) => !("exists" in test)) }),
  property("Flag", { boolean: fc.boolean() }),
);

function filtersFor(project) {
  const leaves = {
    classes: fc.subarray([...CLASSES, "IfcFlowMovingDevice"], { minLength: 1 }),
    models: fc.subarray(
      MODELS.map((name) => `${project}/${name}`),
      { minLength: 1 },
    ),
    tag: textTest,
    label: fc.constantFrom(...WORDS),
    properties: fc.tuple(anyProperty),
    asset: one({
      maintainable: fc.boolean(),
      manufacturer: textTest,
      serialNumber: textTest,
      installedOn: fc.record({ before: fc.constant(DAYS[1]) }),
    }),
    location: fc.record({ name: fc.record({ eq: placeName }) }),
    selector: placeName.map(
      (name) => `query:${{ S: "site", H: "building", L: "storey", R: "space" }[name[0]]}.Name=${name}`,
    ),
    system: fc.record({ name: textTest }),
    type: fc.record({ properties: fc.tuple(power) }),
  };
  const tree = (depth) => {
    if (!depth) return one(leaves);
    const inner = tree(depth - 1);
    const pair = fc.tuple(inner, inner);
    return fc.oneof(one(leaves), one({ parent: inner, part: inner, not: inner, and: pair, or: pair }));
  };
  // Every kind of term alone, the one shape that columns answer once it is in demand, and then trees.
  const sample = (arbitrary, numRuns) =>
    fc.sample(arbitrary, { numRuns, unbiased: true, seed: SEED + project.charCodeAt(project.length - 1) });
  const alone = Object.entries(leaves).flatMap(([term, value]) =>
    sample(fc.record({ [term]: value }), ["location", "asset"].includes(term) ? 3 : 1),
  );
  const ranges = sample(numberTest, 6).map((number) => ({ properties: [{ name: "Power", number }] }));
  return [...alone, ...ranges, ...sample(tree(3), 14)].map((filter, i) => ({ ...filter, distinct: i % 3 === 0 }));
}

const QUERY = `query ($filter: EntityFilter) {
  elements(filter: $filter, first: 100) { totalCount nodes { id } }
  sorted: elements(filter: $filter, orderBy: [{ field: INSTALLED_ON }], first: 100) { nodes { id } }
  ${["STOREY", "SPACE", "MANUFACTURER"].map((field) => `${field}: summary(filter: $filter, groupBy: [{ field: ${field} }], measures: [{ property: { name: "Power" } }]) { rows { keys count measures { sum } } }`)}
}`;
const COLUMNS = "id,space.Name,storey.Name,site.Name,asset.serialNumber,/.*/.Power|W";

function expectedAnswer(plain, found) {
  const rowsBy = (keyOf) =>
    [...new Set(found.map(keyOf))].map((key) => {
      const inRow = found.filter((element) => keyOf(element) === key);
      const powers = inRow.flatMap(({ Power }) => Power?.si ?? []);
      return {
        keys: [key?.name ?? key ?? null],
        count: inRow.length,
        measures: [{ sum: powers.length ? powers.reduce((a, b) => a + b) : null }],
      };
    });
  const dayOf = ({ asset }) => asset.installedOn ?? "9999";
  return {
    elements: { totalCount: found.length, nodes: found.map(({ id }) => ({ id })) },
    sorted: { nodes: found.toSorted((a, b) => dayOf(a).localeCompare(dayOf(b))).map(({ id }) => ({ id })) },
    STOREY: { rows: rowsBy(({ storey }) => plain.placeOf(storey)) },
    SPACE: { rows: rowsBy(({ space }) => plain.placeOf(space)) },
    MANUFACTURER: { rows: rowsBy(({ asset }) => asset.manufacturer) },
  };
}

const inAnyOrder = (answer) =>
  Object.entries(answer).map(([name, part]) => [name, part.rows?.map((row) => JSON.stringify(row)).sort() ?? part]);

it.each(randomProjects(Number(process.env.PLENUM_RANDOM_PROJECTS ?? 1)).map((files, number) => ({ files, number })))(
  "in random project $number, lists, counts, sorts, sums and exports all agree with the values that are shown",
  async ({ files, number }) => {
    const project = `${newProject()}-${number}`;
    for (const [name, file] of files) await cached.load(`${project}/${name}`, file);
    await cached.settled(project);
    const entities = await shownEntities(uncached, project);
    let plain = plainEvaluator(entities);
    expect(plain.elements({}).filter(({ spaceBasis }) => spaceBasis === "GEOMETRY").length).toBeGreaterThan(2);
    let partial = 0;
    const edits = randomEdits([...entities.values()], 120);
    for (const [index, terms] of [...filtersFor(project).slice(0, 12), ...filtersFor(project)].entries()) {
      // The first filters run on the files alone, and then again on edits that keep coming and going.
      if (index >= 12 && index % 4 === 0) {
        const made = edits.splice(0, index === 12 ? 40 : 6);
        for (const edit of made) await cached.edit(edit);
        await uncached.edit([...made[0].slice(0, 2), undefined, { reset: true }]);
        if (made.some(([, path]) => path === "class" || path === "space")) await cached.settled(project);
        plain = plainEvaluator(await shownEntities(uncached, project));
      }
      const found = plain.elements(terms);
      const filter = { project, ...terms };
      const because = JSON.stringify(terms);
      for (const server of [cached, uncached, cached])
        expect(inAnyOrder(await server.ask(QUERY, { filter })), because).toEqual(
          inAnyOrder(expectedAnswer(plain, found)),
        );
      const response = await cached.send(
        `/projects/${project}/elements.csv?${new URLSearchParams({ columns: COLUMNS, filter: JSON.stringify(filter) })}`,
      );
      const cellsOf = ({ id, space, storey, site, asset, Power }) => [
        id,
        ...[space, storey, site].map((link) => plain.at(link)?.name),
        asset.serialNumber,
        Power?.si,
      ];
      expect(parse(await response.text(), { from: 2 }), because).toEqual(
        found.map((element) => cellsOf(element).map((cell) => String(cell ?? ""))),
      );
      partial += Number(found.length > 0 && found.length < plain.elements({}).length);
    }
    // Filters that find all or nothing would prove little.
    expect(partial).toBeGreaterThan(15);
  },
);
