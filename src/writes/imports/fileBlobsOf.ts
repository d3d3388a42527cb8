import { append, once } from "../../base/index.js";
import type { FileBlobs, StoredLocation } from "../../building/index.js";
import { type FileEntity, type FileModel, type FileRelationship, sidesOf } from "../../model/index.js";
import { fileBlockName, type NamedBytes } from "../../store/index.js";
import type { NumberedModel } from "./numberModel.js";

/** Relationships that the links of an entity already show. */
const SHOWN = /^IfcRel(Aggregates|Nests|DefinesBy|ContainedIn|ConnectsPort|AssignsToGroup|ServicesBuildings)/;
const HOSTING = ["IfcRelVoidsElement", "IfcRelFillsElement"];

/** Each is made only when its turn comes, so that one at a time is in memory. */
export function* fileBlobsOf(prefix: string, model: NumberedModel): Generator<NamedBytes> {
  const { entities, ids, flowLinks } = model;
  const ends = (end: "from" | "to" | "fromPort" | "toPort") => flowLinks.map((link) => link[end].ordinal);
  function byOrdinal<Cell>(empty: Cell, pick: (entity: FileEntity) => Cell): Cell[] {
    const cells = new Array<Cell>(ids.length).fill(empty);
    for (const entity of entities) cells[entity.ordinal] = pick(entity);
    return cells;
  }
  const makers: { [Name in keyof FileBlobs]: () => FileBlobs[Name] } = {
    ...Object.fromEntries(model.readings.map((readings, index) => [`readings ${index}`, () => readings])),
    renames: () => model.renames,
    locations: () => entities.flatMap((entity) => storedLocationOf(entity, ids) ?? []),
    links: () => ({
      from: ends("from"),
      to: ends("to"),
      fromPort: ends("fromPort"),
      toPort: ends("toPort"),
      direction: flowLinks.map((link) => link.direction),
      medium: flowLinks.map((link) => link.medium),
    }),
    openPorts: () =>
      model.openPorts.map(({ port, element, medium }) => ({
        port: port.ordinal,
        element: element.ordinal,
        direction: port.flowDirection,
        medium,
      })),
    relationships: () => storedRelationshipsOf(model),
    relatedEdges: () => model.relationships.flatMap(relatedEdgesOf),
    references: () => referencesOf(model),
    findings: () => model.findings.examples.map((finding) => ({ ...finding, entity: finding.entity?.ordinal })),
    library: () => model.library,
    handover: () => model.handover,
    map: () => ({ conversion: model.mapConversion }),
    instance: () => byOrdinal<number | null>(null, ({ instance }) => (Number.isNaN(instance) ? null : instance)),
    line: () => byOrdinal(0, ({ line }) => line),
    authorship: () => byOrdinal(-1, ({ authorship }) => authorship ?? -1),
  };
  for (const [name, make] of Object.entries<() => unknown>({ ...makers }))
    yield [fileBlockName({ prefix }, name), JSON.stringify(make())];
}

function storedLocationOf(entity: FileEntity, ids: string[]): StoredLocation | undefined {
  const { ordinal, globalId, locationKind: kind, name, siAttributes, parent, template } = entity;
  const [localId, elevation] = [ids[ordinal] as string, siAttributes?.Elevation];
  return kind && !template ? { ordinal, localId, globalId, kind, name, elevation, parent: parent?.ordinal } : undefined;
}

function referencesOf({ entities }: FileModel): FileBlobs["references"] {
  const members = new Map<number, number[]>();
  for (const entity of entities) {
    if (!entity.related?.referencedIn) continue;
    const withParts = new Set([entity]);
    for (const whole of withParts) for (const part of whole.parts ?? []) withParts.add(part);
    for (const location of entity.related.referencedIn)
      for (const { ordinal } of withParts) append(members, location.ordinal, ordinal);
  }
  return [...members];
}

function storedRelationshipsOf({ relationships }: FileModel): FileBlobs["relationships"] {
  const roles: [string, string][] = [];
  const roleIndex = once((ifcClass: string) => once((role: string) => roles.push([ifcClass, role]) - 1));
  const list = relationships.map((relationship) =>
    sidesOf(relationship).map(([role, entities]): [number, ...number[]] => [
      roleIndex(relationship.ifcClass)(role),
      ...entities.map(({ ordinal }) => ordinal),
    ]),
  );
  return { roles, list };
}

function relatedEdgesOf(relationship: FileRelationship): FileBlobs["relatedEdges"] {
  const { ifcClass } = relationship;
  if (SHOWN.test(ifcClass)) return [];
  const sides = sidesOf(relationship);
  const relating = sides.find(([role]) => role.startsWith("Relating")) ?? sides[0];
  return sides
    .filter((other) => other !== relating)
    .flatMap(([role, related]) =>
      (relating?.[1] ?? [])
        .filter((from) => !related.every((to) => to.histories?.includes(from)))
        .map((from): FileBlobs["relatedEdges"][number] => [
          ifcClass,
          HOSTING.includes(ifcClass) ? null : role,
          from.ordinal,
          related.map(({ ordinal }) => ordinal),
        ]),
    );
}
