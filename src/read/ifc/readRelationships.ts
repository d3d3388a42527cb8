import { append, once } from "../../base/index.js";
import {
  type Classification,
  type DocumentReference,
  type FileEntity,
  type FileRelationship,
  type ListLink,
  labelOf,
  type RelatedAs,
  type Side,
} from "../../model/index.js";
import { ExternalReferences } from "./externalReferences.js";
import type { IfcFile } from "./IfcFile.js";
import { type IfcRecord, listOf } from "./IfcRecord.js";
import type { MaterialReader } from "./MaterialReader.js";
import type { Entities } from "./readEntities.js";

/** What the relationships state, where that is not yet the answer. */
export interface Statements {
  relationships: FileRelationship[];
  /** All that an entity is aggregated in, nested in or attached to. */
  wholes: Map<FileEntity, FileEntity[]>;

  materials: Map<FileEntity, number[]>;
  classifications: Map<FileEntity, Classification[]>;
  documents: Map<FileEntity, DocumentReference[]>;
}

export function link(entity: FileEntity, list: ListLink, other: FileEntity): void {
  const known = entity[list];
  if (known) known.push(other);
  else entity[list] = [other];
}

function relate(entity: FileEntity, kind: RelatedAs, other: FileEntity): void {
  entity.related ??= {};
  entity.related[kind] ??= [];
  entity.related[kind].push(other);
}

/** Of several, the first by GlobalId counts. */
function setHost(entity: FileEntity, host: FileEntity): void {
  if (host !== entity && (!entity.host || host.ordinal < entity.host.ordinal)) entity.host = host;
}

function attach(entity: FileEntity, kind: RelatedAs, host: FileEntity): void {
  relate(entity, kind, host);
  setHost(entity, host);
}

/** A class, the role of the many, the role of the one, and what it means for each pair. */
type Rule = [string, string, string, (related: FileEntity, relating: FileEntity) => unknown];

const ROOT_ATTRIBUTES = 4;
const roleList = once((names: string) => names.split(","));

/** Reads every IfcRelationship, and sets the links that follow from one alone. */
export function readRelationships(file: IfcFile, entities: Entities, materials: MaterialReader): Statements {
  const stated: Statements = {
    relationships: [],
    wholes: new Map(),

    materials: new Map(),
    classifications: new Map(),
    documents: new Map(),
  };
  const references = new ExternalReferences(file);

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

  const rules: Rule[] = [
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
    ["IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement", setHost],
    ["IfcRelProjectsElement", "RelatedFeatureElement", "RelatingElement", setHost],
    ["IfcRelAdheresToElement", "RelatedSurfaceFeatures", "RelatingElement", setHost],
    ["IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement", setHost],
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
        if (history.kind !== "PerformanceHistory") return relate(subject, "assignedTo", history);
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
    // IFC4X3 says the same of a system this way.
    [
      "IfcRelReferencedInSpatialStructure",
      "RelatedElements",
      "RelatingStructure",
      (a, place) => (a.kind === "System" ? serve(a, place) : relate(a, "referencedIn", place)),
    ],
    ["IfcRelSpaceBoundary", "RelatedBuildingElement", "RelatingSpace", (a, space) => relate(a, "bounds", space)],
    ["IfcRelCoversSpaces", "RelatedCoverings", "RelatingSpace", (covering, space) => relate(covering, "covers", space)],
    [
      "IfcRelCoversBldgElements",
      "RelatedCoverings",
      "RelatingBuildingElement",
      (covering, host) => attach(covering, "covers", host),
    ],
    [
      "IfcRelFlowControlElements",
      "RelatedControlElements",
      "RelatingFlowElement",
      (control, host) => attach(control, "controls", host),
    ],
    // Which of two joined elements is the relating one is the exporter's choice.
    [
      "IfcRelConnectsElements",
      "RelatedElement",
      "RelatingElement",
      (a, b) => [relate(a, "joinedTo", b), relate(b, "joinedTo", a)],
    ],
    ["IfcRelSequence", "RelatedProcess", "RelatingProcess", (task, earlier) => relate(task, "follows", earlier)],
    ...["Actor", "Process", "Product", "Resource"].map(
      (kind): Rule => [
        `IfcRelAssignsTo${kind}`,
        "RelatedObjects",
        `Relating${kind}`,
        (a, other) => relate(a, "assignedTo", other),
      ],
    ),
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
      associate(record, stated.classifications, references.classificationAt(record.target("RelatingClassification")));
      for (const document of references.documentsAt(record.target("RelatingDocument")) ?? [])
        associate(record, stated.documents, document);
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
      // IFC2X3 calls the space that a covering is in the related one.
      const relating = roles.find(([role]) => role === one || role === "RelatedSpace")?.[1][0];
      if (apply && relating)
        for (const related of roles.find(([role]) => role === many)?.[1] ?? []) apply(related, relating);
    }
  }
  return stated;
}

function serve(system: FileEntity, place: FileEntity): void {
  if (system.kind === "System" && place.kind === "Location") link(system, "serves", place);
}
