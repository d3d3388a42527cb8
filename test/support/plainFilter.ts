// Judges filters by the values that the API shows, one entity at a time. It shares no code with the product.

export const SETS = ["A", "B"];
export const PROPERTIES = ["Power", "Colour", "Flag"];
const SHOWN = PROPERTIES.flatMap((name) => [
  `${name}: property(name: "${name}") { value si }`,
  ...SETS.map((set) => `${set}_${name}: property(set: "${set}", name: "${name}") { value si }`),
]);
const LINKS = ["space", "storey", "building", "site", "type", "parent"].map((link) => `${link} { id }`);

/** Every entity of a project as the API shows it, by id. */
export async function shownEntities(server, project) {
  const { entities } = await server.ask(`{ entities(filter: { project: "${project}" }, first: 1000) { nodes {
    __typename id name ifcClass model { id } ${SHOWN}
    ... on Element { tag spaceBasis ${LINKS} systems { id } sameAs { id } asset { maintainable manufacturer serialNumber installedOn } }
    ... on Location { matches: sameAs { location { id } } }
  } } }`);
  return new Map(entities.nodes.map((entity) => [entity.id, entity]));
}

const SUPERCLASSES = { IfcFan: "IfcFlowMovingDevice", IfcPump: "IfcFlowMovingDevice", IfcValve: "IfcFlowController" };

function passesText(value, { exists, eq, in: among, contains, startsWith }) {
  const items = [value ?? []].flat().map((item) => item.toUpperCase());
  if (exists !== undefined) return items.length > 0 === exists;
  if (contains !== undefined) return items.some((item) => item.includes(contains.toUpperCase()));
  if (startsWith !== undefined) return items.some((item) => item.startsWith(startsWith.toUpperCase()));
  return (among ?? [eq]).some((wanted) => items.includes(wanted.toUpperCase()));
}

function passesNumber(si, { unit, ...bounds }) {
  const [[bound, limit]] = Object.entries(bounds);
  const wanted = unit === "kW" ? limit * 1000 : limit;
  return (
    typeof si === "number" &&
    { eq: si === wanted, lt: si < wanted, lte: si <= wanted, gt: si > wanted, gte: si >= wanted }[bound]
  );
}

function passesProperty(entity, { name, set, exists, text, number, boolean }) {
  const shown = (set ? [set] : SETS).flatMap((each) => entity[`${each}_${name}`] ?? []);
  if (exists !== undefined) return shown.some(({ value }) => value !== null) === exists;
  return shown.some(({ value, si }) =>
    text ? passesText(value, text) : number ? passesNumber(si, number) : value === boolean,
  );
}

const passesAsset = (asset, filter) =>
  Object.entries(filter).every(([field, test]) =>
    field === "maintainable"
      ? asset.maintainable === test
      : field === "installedOn"
        ? asset.installedOn !== null && asset.installedOn < test.before
        : passesText(asset[field], test),
  );

export function plainEvaluator(entities) {
  const all = [...entities.values()];
  const at = (link) => entities.get(link?.id);
  /** Each location that is the same place, the lowest id first. */
  const copiesOf = (link) =>
    link ? [link.id, ...at(link).matches.map(({ location }) => location.id)].sort().map((id) => entities.get(id)) : [];
  const TERMS = {
    classes: (e, list) => list.includes(e.ifcClass) || list.includes(SUPERCLASSES[e.ifcClass]),
    models: (e, list) => list.includes(e.model.id),
    name: (e, test) => passesText(e.name, test),
    tag: (e, test) => passesText(e.tag, test),
    properties: (e, list) => list.every((each) => passesProperty(e, each)),
    asset: (e, filter) => passesAsset(e.asset, filter),
    location: (e, inner) =>
      [e.space, e.storey, e.building, e.site].flatMap(copiesOf).some((place) => holds(place, inner)),
    selector(e, selector) {
      const [, level, name] = /^query:(\w+)\.Name=(.*)$/.exec(selector);
      return copiesOf(e[level]).some((place) => place.name === name);
    },
    label: (e, text) => e.asset.serialNumber?.toUpperCase() === text.toUpperCase(),
    system: (e, inner) => e.systems.some((system) => holds(at(system), inner)),
    type: (e, inner) => Boolean(e.type) && holds(at(e.type), inner),
    parent: (e, inner) => Boolean(e.parent) && holds(at(e.parent), inner),
    part: (e, inner) => all.some((part) => part.parent?.id === e.id && holds(part, inner)),
    and: (e, list) => list.every((inner) => holds(e, inner)),
    or: (e, list) => list.some((inner) => holds(e, inner)),
    not: (e, inner) => !holds(e, inner),
  };
  const holds = (entity, filter) => Object.entries(filter).every(([term, value]) => TERMS[term](entity, value));
  return {
    at,
    placeOf: (link) => copiesOf(link)[0],
    /** In order of id. */
    elements({ distinct, ...filter }) {
      const found = all.filter((entity) => entity.__typename === "Element" && holds(entity, filter));
      const isFirst = (element) =>
        !element.sameAs.some(({ id }) => id < element.id && found.includes(entities.get(id)));
      return (distinct ? found.filter(isFirst) : found).sort((a, b) => (a.id < b.id ? -1 : 1));
    },
  };
}
