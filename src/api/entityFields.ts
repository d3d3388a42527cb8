import { type EntityKey, whenReady } from "../base/index.js";
import {
  editsOn,
  findingsOf,
  incoming,
  inIdOrder,
  keysIn,
  type Reader,
  relationshipsOf,
  shapeFact,
  viewFrom,
} from "../building/index.js";
import { allAttributes, type EntityKind, type ListLink, type PlaceLevel, type SingleLink } from "../model/index.js";
import { type Direction, dependantsIn, networkOf } from "../network/index.js";
import { fixedList, type Listing, type PageArgs } from "../search/index.js";
import { Calendar, copOf, type Span, seriesNamed, seriesOf } from "../series/index.js";
import { converter, parseUnit } from "../standard/index.js";
import type { Entity } from "../store/index.js";
import type { IsolationOptions, TraceOptions } from "../tracing/index.js";
import { isolationOf, outageSettingOf, servedBy, traceFrom, traverse } from "../tracing/index.js";
import type { Context, Fields, FilteredArgs } from "./context.js";
import { keyList } from "./lists.js";
import { entityAt, modelOf } from "./modelFields.js";
import { lengthIn, materialOf, type PropertyArgs, propertyNamed, type SetArgs, setsNamed } from "./propertyFields.js";

/** With `kind`, what the link leads to is null, or left out, if it is of another. */
const one =
  (link: SingleLink, kind?: EntityKind) =>
  (entity: Entity, _: never, { reader }: Context) =>
    whenReady(reader.linked(entity, entity[link]), (other) => (!kind || other?.kind === kind ? other : null));
const many =
  (link: ListLink, kind: EntityKind | null) =>
  (entity: Entity, _: never, { reader }: Context) =>
    whenReady(reader.allLinked(entity, entity[link]), (others) =>
      others.filter((other) => !kind || other.kind === kind),
    );

const place =
  (level: PlaceLevel) =>
  (entity: Entity, _: never, { reader }: Context) =>
    whenReady(viewFrom(reader, entity.key).locate(entity, level), (key) => entityAt(reader, key));

const listOf =
  (field: string, listing: Listing, keysOf: (reader: Reader, entity: Entity) => Promise<readonly EntityKey[]>) =>
  async (entity: Entity, args: FilteredArgs, { reader }: Context) =>
    keyList(reader, entity, () => [field, reader.idOf(entity)], await keysOf(reader, entity), listing, args);

const placesAround = (reader: Reader, { key }: Entity) => viewFrom(reader, key).places();
const membersOf = (reader: Reader, { key }: Entity) => incoming(reader, key, "groups");
const material = (entity: Entity, _: never, { reader }: Context) =>
  entity.material && materialOf(reader, entity, entity.material);

const box = ({ key }: Entity, _: never, { reader }: Context) =>
  whenReady(shapeFact(reader, key, "boxes"), (found) => found && { min: found.slice(0, 3), max: found.slice(3) });

function parts(whole: Entity, args: FilteredArgs & { maxDepth: number }, { reader }: Context) {
  const name = () => ["parts", reader.idOf(whole), args.maxDepth];
  const found =
    args.maxDepth === 1
      ? keysIn(whole, whole.parts)
      : traverse(reader, whole, ["PART"], args.maxDepth).then((steps) =>
          inIdOrder(
            reader,
            steps.map(({ key }) => key),
          ),
        );
  return whenReady(found, (keys) =>
    keyList(
      reader,
      whole,
      name,
      keys,
      { templates: true, kind: args.maxDepth === 1 && !whole.otherParts ? undefined : "Element" },
      args,
    ),
  );
}

const common: Fields<Entity> = {
  id: (entity, _, { reader }) => reader.idOf(entity),
  model: ({ key }, _, { reader }) => modelOf(reader, reader.revisionOf(key)),
  attributes: allAttributes,
  propertySets: (entity, args: SetArgs, { reader }) =>
    whenReady(reader.setsOf(entity), (sets) => setsNamed(reader, entity, sets, args)),
  property: (entity, args: PropertyArgs, { reader }) =>
    whenReady(reader.setsOf(entity), (sets) => propertyNamed(entity, sets, args)),
  classifications: (entity) => entity.classifications ?? [],
  documents: (entity) => entity.documents ?? [],
  histories: many("histories", null),
  async series(entity, wanted: { name?: string | null; set?: string | null }, { reader }) {
    const found = seriesNamed(await seriesOf(reader, entity), wanted);
    reader.budget.chargeObjects(found.length);
    return found;
  },
  relationships: async ({ key }, args: PageArgs & { classes?: string[] | null }, { reader }) =>
    fixedList(
      () => ["relationships", key, reader.revisionOf(key).fileKey, args.classes],
      args,
      await relationshipsOf(reader, key, args.classes),
      (page) => page,
    ),
  findings: (entity, _, { reader }) => findingsOf(reader, entity),
  edits: ({ key, isEdited }, _, { reader }) => (isEdited ? editsOn(reader, key) : []),
};

const element: Fields<Entity> = {
  ...common,
  type: one("type"),
  declaredBy: one("declaredBy", "Element"),
  parent: one("parent"),
  parts,
  container: one("container"),
  space: place("space"),
  storey: place("storey"),
  building: place("building"),
  site: place("site"),
  spaceBasis: (entity, _, { reader }) =>
    whenReady(viewFrom(reader, entity.key).find(entity, "space"), (found) => found?.basis),
  spaces: (entity, _, { reader }) =>
    whenReady(viewFrom(reader, entity.key).spacesOf(entity), (keys) => reader.entities(keys)),
  box,
  material,
  ports: many("ports", null),
  systems: many("groups", "System"),
  groups: many("groups", "Group"),
  async sameAs({ key }, _, { reader }) {
    const copies = (await viewFrom(reader, key).sharedElements()).get(key) ?? [];
    return reader.entities(copies.filter((copy) => copy !== key));
  },
  links: async ({ key }, _, { reader }) => (await networkOf(reader, viewFrom(reader, key))).network.linksOf(key),
  trace: (start, { direction, options }: { direction: Direction; options?: TraceOptions | null }, { reader }) =>
    traceFrom(reader, start, direction, options ?? {}),
  isolation: async ({ key }, { options }: { options?: IsolationOptions | null }, { reader }) =>
    isolationOf(await outageSettingOf(viewFrom(reader, key), [key], options ?? {})),
  off: ({ off = false }) => off,
  dependants: async ({ key }, _, { reader }) => (await dependantsIn(viewFrom(reader, key)))(key),
  coefficientOfPerformance: (plant, args: Span & { every: string; timeZone: string }, { reader }) =>
    copOf(reader, plant, new Calendar(args.every, args.timeZone), args),
};

const location: Fields<Entity> = {
  ...common,
  kind: (entity) => entity.locationKind,
  servedBy: (entity, _, { reader }) => servedBy(reader, entity),
  elevation: ({ siAttributes }, { unit }: { unit: string }) => lengthIn(siAttributes?.Elevation, unit),
  box,
  footprintArea({ key }, { unit }: { unit: string }, { reader }) {
    const convert = converter(parseUnit("m2"), parseUnit(unit));
    return whenReady(shapeFact(reader, key, "areas"), (area) => (area === null ? null : convert(area)));
  },
  parent: one("parent"),
  children: listOf("children", { templates: true }, async (reader, entity) =>
    (await placesAround(reader, entity)).childrenOf(entity.key),
  ),
  elements: listOf("elements", { kind: "Element" }, async (reader, { key }) =>
    inIdOrder(reader, new Set((await viewFrom(reader, key).everythingIn([key])).others)),
  ),
  groups: many("groups", "Group"),
  sameAs: async (entity, _, { reader }) => (await placesAround(reader, entity)).matchesOf(entity.key),
};

const byKey = (source: { key: EntityKey }, _: never, { reader }: Context) => reader.entity(source.key);

export const entityFields = {
  Element: element,
  ElementType: {
    ...common,
    material,
    parts,
    ports: many("ports", null),
    occurrences: listOf("occurrences", { kind: "Element" }, (reader, { key }) => incoming(reader, key, "type")),
  },
  Location: location,
  System: {
    ...common,
    elements: listOf("elements", { kind: "Element" }, membersOf),
    members: listOf("members", {}, membersOf),
    parent: one("parent", "System"),
    subsystems: many("parts", "System"),
    serves: many("serves", null),
  },
  Group: { ...common, members: listOf("members", {}, membersOf) },
  Port: {
    ...common,
    position: ({ key }: Entity, _: never, { reader }: Context) => shapeFact(reader, key, "origins"),
    owner: one("parent"),
    declaredBy: one("declaredBy", "Port"),
    connectedTo: many("connectedTo", null),
    material,
    systems: many("groups", "System"),
  },
  PerformanceHistory: {
    ...common,
    lifeCyclePhase: ({ attributes }: Entity) => attributes?.LifeCyclePhase,
    subjects: many("subjects", null),
    parent: one("parent", "PerformanceHistory"),
    children: many("parts", "PerformanceHistory"),
  },
  OtherEntity: common,
  Relationship: { entity: byKey },
  LocationMatch: { location: byKey },
};
