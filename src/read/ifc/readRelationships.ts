import { append, once } from "../../base/index.js";
import {
  type Classification,
  type DocumentReference,
  type FileEntity,
  type FileRelationship,
  type ListLink,
  labelOf,
  type Side,
} from "../../model/index.js";
import { readClassification, readDocument } from "./externalReferences.js";
import type { IfcFile } from "./IfcFile.js";
import { type IfcRecord, listOf } from "./IfcRecord.js";
import type { MaterialReader } from "./MaterialReader.js";
import type { Entities } from "./readEntities.js";

/** What the relationships state, where that is not yet the answer. */
export interface Statements {
  relationships: FileRelationship[];
  /** All that an entity is aggregated in, nested in or attached to. */
  wholes: Map<FileEntity, FileEntity[]>;
  /** The element that an opening voids, and the opening that an element fills. */
  hosts: Map<FileEntity, FileEntity>;
  materials: Map<FileEntity, number[]>;
  classifications: Map<FileEntity, Classification[]>;
  documents: Map<FileEntity, DocumentReference[]>;
}

export function link(entity: FileEntity, list: ListLink, other: FileEntity): void {
  const known = entity[list];
  if (known) known.push(other);
  else entity[list] = [other];
}

const ROOT_ATTRIBUTES = 4;
const roleList = once((names: string) => names.split(","));

/** Reads every IfcRelationship, and sets the links that follow from one alone. */
export function readRelationships(file: IfcFile, entities: Entities, materials: MaterialReader): Statements {
  const stated: Statements = {
    relationships: [],
    wholes: new Map(),
    hosts: new Map(),
    materials: new Map(),
    classifications: new Map(),
    documents: new Map(),
  };
  const classificationAt = file.memoize(readClassification);
  const documentAt = file.memoize(readDocument);

  /** IFC allows one. Of several containers the first in the file counts, as in other tools; of several types the first by GlobalId. */
  function setOnce(entity: FileEntity, field: "type" | "declaredBy" | "container", other: FileEntity): void {
    const known = entity[field];
    if (other === entity || known === other) return;
    entity[field] = known && (field === "container" || known.ordinal < other.ordinal) ? known : other;
    if (!known) return;
    if (field === "container") link(entity, "alsoIn", other);
    const noun = field === "declaredBy" ? "declarer" : field;
    const message = () =>
      `${labelOf(entity)} has more than one ${noun} (${labelOf(known)}, ${labelOf(other)}); ${labelOf(entity[field] as FileEntity)} is used.`;
    file.findings.add("MALFORMED_RECORD", message, entity);
  }

  /** For each class: the role of the many, the role of the one, and what it means for each pair. */
  const rules: [string, string, string, (related: FileEntity, relating: FileEntity) => unknown][] = [
    [
      "IfcRelDefinesByType",
      "RelatedObjects",
      "RelatingType",
      (a, type) => type.kind === "ElementType" && setOnce(a, "type", type),
    ],
    ["IfcRelDefinesByObject", "RelatedObjects", "RelatingObject", (a, declarer) => setOnce(a, "declaredBy", declarer)],
    ["IfcRelAggregates", "RelatedObjects", "RelatingObject", (part, whole) => append(stated.wholes, part, whole)],
    ["IfcRelNests", "RelatedObjects", "RelatingObject", (part, whole) => append(stated.wholes, part, whole)],
    // The way to attach a port in IFC2X3, which later files still use.
    [
      "IfcRelConnectsPortToElement",
      "RelatingPort",
      "RelatedElement",
      (port, owner) => append(stated.wholes, port, owner),
    ],
    [
      "IfcRelContainedInSpatialStructure",
      "RelatedElements",
      "RelatingStructure",
      (a, place) => place.kind === "Location" && setOnce(a, "container", place),
    ],
    [
      "IfcRelVoidsElement",
      "RelatedOpeningElement",
      "RelatingBuildingElement",
      (opening, host) => stated.hosts.set(opening, host),
    ],
    [
      "IfcRelProjectsElement",
      "RelatedFeatureElement",
      "RelatingElement",
      (feature, host) => stated.hosts.set(feature, host),
    ],
    [
      "IfcRelAdheresToElement",
      "RelatedSurfaceFeatures",
      "RelatingElement",
      (feature, host) => stated.hosts.set(feature, host),
    ],
    [
      "IfcRelFillsElement",
      "RelatedBuildingElement",
      "RelatingOpeningElement",
      (filler, opening) => stated.hosts.set(filler, opening),
    ],
    [
      "IfcRelAssignsToGroup",
      "RelatedObjects",
      "RelatingGroup",
      (member, group) => ["System", "Group"].includes(group.kind) && link(member, "groups", group),
    ],
    [
      "IfcRelAssignsToControl",
      "RelatedObjects",
      "RelatingControl",
      (subject, history) => {
        if (history.kind !== "PerformanceHistory") return;
        link(subject, "histories", history);
        link(history, "subjects", subject);
      },
    ],
    [
      "IfcRelConnectsPorts",
      "RelatedPort",
      "RelatingPort",
      (a, b) => {
        if (a.kind !== "Port" || b.kind !== "Port") return;
        link(a, "connectedTo", b);
        link(b, "connectedTo", a);
      },
    ],
    ["IfcRelServicesBuildings", "RelatedBuildings", "RelatingSystem", (place, system) => serve(system, place)],
    // IFC4X3 says the same this way.
    ["IfcRelReferencedInSpatialStructure", "RelatedElements", "RelatingStructure", serve],
  ];

  function entitiesIn(record: IfcRecord, role: string): FileEntity[] {
    const found: FileEntity[] = [];
    for (const item of listOf(record.value(role))) {
      const entity = entities.byRecord.get(file.indexOf(item));
      if (entity) found.push(entity);
    }
    return found;
  }

  function associate<Item>(record: IfcRecord, into: Map<FileEntity, Item[]>, item: Item | undefined): void {
    if (item !== undefined) for (const entity of entitiesIn(record, "RelatedObjects")) append(into, entity, item);
  }

  for (const record of file.all("IfcRelationship")) {
    if (record.is("IfcRelDefinesByProperties")) {
      // From IFC4 on, one relationship may carry a list of sets.
      for (const set of record.targets("RelatingPropertyDefinition")) associate(record, entities.setRecords, set);
    } else if (record.is("IfcRelAssociates")) {
      associate(record, stated.materials, materials.definitionAt(record.target("RelatingMaterial")));
      associate(record, stated.classifications, classificationAt(record.target("RelatingClassification")));
      associate(record, stated.documents, documentAt(record.target("RelatingDocument")));
    } else {
      const roles: Side[] = [];
      for (const { name } of record.ifcClass.attributes.slice(ROOT_ATTRIBUTES)) {
        const found = entitiesIn(record, name);
        if (found.length) roles.push([name, found]);
      }
      if (roles.length > 1)
        stated.relationships.push({
          ifcClass: record.ifcClass.name,
          roles: roleList(roles.map(([role]) => role).join()),
          sides: roles.map(([, found]) => (found.length > 1 ? found.slice() : (found[0] as FileEntity))),
        });
      const [, many, one, apply] = rules.find(([className]) => record.is(className)) ?? [];
      const relating = roles.find(([role]) => role === one)?.[1][0];
      if (apply && relating)
        for (const related of roles.find(([role]) => role === many)?.[1] ?? []) apply(related, relating);
    }
  }
  return stated;
}

function serve(system: FileEntity, place: FileEntity): void {
  if (system.kind === "System" && place.kind === "Location") link(system, "serves", place);
}
