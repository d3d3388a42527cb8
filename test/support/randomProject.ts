import fc from "fast-check";
import { guid, Ifc, text } from "./ifc.js";
import { SETS } from "./plainFilter.js";

export const MODELS = ["a", "b", "c"];
export const WORDS = ["Alpha", "alpha one", "Größe", "ΟΔΟΣΤΡΩΜΑ", "οδος"];
export const CLASSES = ["IfcFan", "IfcPump", "IfcValve", "IfcBuildingElementProxy"];
export const WATTS = [0, 500, 1500, 15_000];
export const DAYS = ["2020-01-01", "2024-06-01"];
/** One true building: each place with the one that it is in. */
export const PLACES = { Site: null, Hall: "Site", L1: "Hall", L2: "Hall", R11: "L1", R12: "L1", R21: "L2" };
/** The lowest corner of each room, which is 4 m wide and deep and 3 m high. */
const CORNERS = { R11: [0, 0, 0], R12: [10, 0, 0], R21: [0, 0, 10] };
const CLASS_OF_PLACE = { S: "IfcSite", H: "IfcBuilding", L: "IfcBuildingStorey", R: "IfcSpace" };

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const word = fc.constantFrom(...WORDS);
const set = fc.record({
  name: fc.constantFrom(...SETS),
  power: maybe(fc.constantFrom(...WATTS, null)),
  colours: maybe(fc.uniqueArray(word, { minLength: 1, maxLength: 2 })),
  flag: maybe(fc.boolean()),
});
const element = fc.record({
  // Other models hold some of the same numbers, and so share those elements.
  number: fc.nat(30),
  tag: maybe(word),
  // Two of one name state a property twice.
  sets: fc.array(set, { maxLength: 3 }),
  typeSets: fc.array(set, { maxLength: 2 }),
  manufacturer: fc.option(word, { nil: undefined, freq: 2 }),
  serialNumber: fc.option(word, { nil: undefined, freq: 2 }),
  installedOn: maybe(fc.constantFrom(...DAYS)),
  place: maybe(fc.constantFrom(...Object.keys(PLACES))),
  // Where its body is, which need not agree with where its file puts it.
  bodyIn: maybe(fc.constantFrom(...Object.keys(CORNERS))),
  system: maybe(word),
  isPart: fc.boolean(),
});
const model = fc.record({
  inKilowatts: fc.boolean(),
  // Services models often stop short of the site, or hold rooms and nothing above them.
  levels: fc.constantFrom("SHLR", "SHLR", "HLR", "LR", "R", "SHL"),
  elements: fc.uniqueArray(element, { selector: ({ number }) => number, minLength: 14, maxLength: 20 }),
});

function writeSet(file, { name, power, colours, flag }, scale) {
  const list = colours?.map((colour) => `IFCLABEL(${text(colour)})`);
  return [
    name,
    {
      ...(power !== undefined && { Power: power === null ? null : `IFCPOWERMEASURE(${power / scale})` }),
      ...(flag !== undefined && { Flag: `IFCBOOLEAN(${flag ? ".T." : ".F."})` }),
      ...(list && { Colour: file.add("IfcPropertyListValue", { Name: "'Colour'", ListValues: list }) }),
    },
  ];
}

function fileOf(modelName, { inKilowatts, levels, elements }) {
  const file = new Ifc();
  const scale = inKilowatts ? 1000 : 1;
  file.project(file.unit("POWERUNIT", "WATT", inKilowatts ? "KILO" : undefined));
  function own(ifcClass, name) {
    const [key, attributes, [x, y, z] = []] = [`${modelName} ${name}`, { Name: text(name) }, CORNERS[name]];
    return CORNERS[name]
      ? file.box(ifcClass, key, [x, y, z, x + 4, y + 4, z + 3], attributes)
      : file.entity(ifcClass, key, attributes);
  }
  const places = {};
  for (const [name, parent] of Object.entries(PLACES).filter(([each]) => levels.includes(each[0]))) {
    places[name] = own(CLASS_OF_PLACE[name[0]], name);
    if (places[parent]) file.aggregate(places[parent], places[name]);
  }
  const systems = WORDS.map((name, i) => file.add("IfcSystem", { GlobalId: text(guid(`s${i}`)), Name: text(name) }));
  let previous;
  for (const { number, tag, sets, typeSets, place, bodyIn, system, isPart, ...asset } of elements) {
    const ifcClass = CLASSES[number % CLASSES.length];
    const attributes = { Tag: tag && text(tag) };
    const record = bodyIn
      ? file.spot(
          ifcClass,
          `E${number}`,
          CORNERS[bodyIn].map((value) => value + 1),
          attributes,
        )
      : file.entity(ifcClass, `E${number}`, attributes);
    for (const each of sets) file.define(record, ...writeSet(file, each, scale));
    const label = (value) => (value === undefined ? null : `IFCLABEL(${text(value)})`);
    file.define(record, "Asset", {
      Manufacturer: label(asset.manufacturer),
      SerialNumber: label(asset.serialNumber),
      InstallationDate: label(asset.installedOn),
    });
    const HasPropertySets = typeSets.map((each) => file.set(...writeSet(file, each, scale)));
    if (typeSets.length) file.type(file.entity(`${ifcClass}Type`, `T${number}`, { HasPropertySets }), record);
    if (places[place]) file.contain(places[place], record);
    if (system) file.group(systems[WORDS.indexOf(system)], record);
    if (isPart && previous) file.aggregate(previous, record);
    previous = record;
  }
  return file;
}

/** The files of some projects, each by its model's name. */
export const randomProjects = (count) =>
  fc
    .sample(fc.tuple(model, model, model), { numRuns: count, unbiased: true })
    .map((models) => models.map((each, i) => [MODELS[i], fileOf(MODELS[i], each)]));

/** Edits of elements and types, each as [id, path, value, more], given the entities as the API shows them. */
export function randomEdits(entities, count) {
  const idsOf = (isIt) => fc.constantFrom(...entities.filter(isIt).map(({ id }) => id));
  const [elements, rooms] = [
    idsOf(({ __typename }) => __typename === "Element"),
    idsOf(({ ifcClass }) => ifcClass === "IfcSpace"),
  ];
  const holders = fc.oneof(
    elements,
    elements,
    idsOf(({ __typename }) => __typename === "ElementType"),
  );
  const inSets = (name) => fc.constantFrom(...SETS.map((each) => `${each}.${name}`));
  const edit = (id, path, value, more = {}) =>
    fc.tuple(id, typeof path === "string" ? fc.constant(path) : path, fc.option(value), fc.constant(more));
  const edits = fc.oneof(
    edit(holders, inSets("Power"), fc.constantFrom(...WATTS), { unit: "W" }),
    edit(holders, inSets("Colour"), fc.uniqueArray(word, { minLength: 1, maxLength: 2 })),
    edit(holders, inSets("Flag"), fc.boolean()),
    edit(holders, fc.constantFrom("asset.manufacturer", "asset.serialNumber", "A.SerialNumber"), word),
    edit(elements, "asset.installedOn", fc.constantFrom(...DAYS)),
    edit(elements, "asset.maintainable", fc.boolean()),
    edit(elements, "Tag", word),
    edit(elements, "space", rooms),
    fc.tuple(elements, fc.constant("class"), fc.constantFrom(...CLASSES)),
  );
  return fc.sample(edits, { numRuns: count, unbiased: true });
}
