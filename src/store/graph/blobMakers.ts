import { append, combineDigests, once } from "../../base/index.js";
import { digestOfFields, fieldsOf, markOf, materialMeaning } from "../../identity/index.js";
import { type FileEntity, type FileModel, labelsOf, sidesOf } from "../../model/index.js";
import type { BlobMakers } from "../blobs.js";
import type { Blobs } from "../records.js";
import { type classColumnOf, ordinalsOf } from "./entityRows.js";
import type { PropertyRows } from "./propertyRows.js";

/** A model whose entities stand in order of their lasting ids. */
export interface NumberedModel extends FileModel {
  ids: string[];
  renames: Blobs["renames"];
}

export function blobMakers(
  model: NumberedModel,
  classes: ReturnType<typeof classColumnOf>,
  properties: PropertyRows,
): BlobMakers {
  const { entities, ids, flowLinks } = model;
  const idOf = (entity: FileEntity) => ids[entity.ordinal] as string;
  const links = (pick: (entity: FileEntity) => FileEntity | undefined) => () =>
    entities.map((entity) => pick(entity)?.ordinal ?? -1);
  const lists = (link: "parts" | "ports" | "groups") => () =>
    entities.map((entity) => ordinalsOf(entity[link]) ?? null);
  const texts = (pick: (entity: FileEntity) => string | undefined) => () =>
    entities.map((entity) => pick(entity) ?? null);
  const ends = (end: "from" | "to" | "fromPort" | "toPort") => flowLinks.map((link) => link[end].ordinal);
  const materialOf = once((definition: number) => materialMeaning(model.library, definition));
  return {
    ...Object.fromEntries(model.readings.map((readings, index) => [`readings ${index}`, () => readings])),
    classes: () => classes.entries,
    definitions: () => properties.definitions,
    setDefinitions: () => properties.setDefinitions,
    renames: () => model.renames,
    aliases: () =>
      entities.filter((entity) => idOf(entity) !== entity.globalId).map((entity) => [entity.globalId, idOf(entity)]),
    locations: () =>
      entities.flatMap((entity) => {
        const { ordinal, globalId, locationKind: kind, name, siAttributes, parent } = entity;
        return kind && !entity.template
          ? [
              {
                ordinal,
                localId: idOf(entity),
                globalId,
                kind,
                name,
                elevation: siAttributes?.Elevation,
                parent: parent?.ordinal,
              },
            ]
          : [];
      }),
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
    relationships: () => relationshipsOf(model),
    references: () => referencesOf(model),
    findings: () => model.findings.examples.map((finding) => ({ ...finding, entity: finding.entity?.ordinal })),
    library: () => model.library,
    handover: () => model.handover,
    map: () => ({ conversion: model.mapConversion }),
    id: () => ids,
    instance: () => entities.map(({ instance }) => (Number.isNaN(instance) ? null : instance)),
    line: () => entities.map(({ line }) => line),
    class: () => classes.column,
    digest: () =>
      entities.map((entity) =>
        combineDigests(properties.digestOf(entity), digestOfFields(fieldsOf(entity, idOf, materialOf))),
      ),
    mark: () => entities.map(markOf),
    authorship: () => entities.map((entity) => entity.authorship ?? -1),
    material: () => entities.map((entity) => entity.material?.definition ?? -1),
    type: links((entity) => entity.type),
    parent: links((entity) => entity.parent),
    container: links((entity) => entity.container),
    holder: links((entity) =>
      entity.kind === "Location"
        ? entity.parent
        : entity.kind === "Element" && !entity.inheritsContainer
          ? entity.container
          : undefined,
    ),
    parts: lists("parts"),
    ports: lists("ports"),
    groups: lists("groups"),
    sets: () => entities.map((entity) => (entity.sets.length ? properties.ordinalsOf(entity) : null)),
    classification: () =>
      entities.map((entity) => entity.classifications?.flatMap(({ code, name }) => code ?? name ?? []) ?? null),
    labels: () =>
      entities.flatMap(({ ordinal, asset }) => labelsOf(asset).map((label): [string, number] => [label, ordinal])),
    name: texts((entity) => entity.name),
    tag: texts((entity) => entity.tag),
    predefinedType: texts((entity) => entity.predefinedType),
    manufacturer: texts((entity) => entity.asset?.manufacturer),
    installedOn: texts((entity) => entity.asset?.installedOn),
    warrantyEndsOn: texts((entity) => entity.asset?.warrantyEndsOn),
  };
}

function referencesOf({ entities }: FileModel): Blobs["references"] {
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

function relationshipsOf({ relationships }: FileModel): Blobs["relationships"] {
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
