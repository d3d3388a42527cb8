import { compareText, once } from "../../base/index.js";
import { type FileEntity, type FlowDirection, fieldOfAttribute, kindsOfLineage, labelOf } from "../../model/index.js";
import { dataTypeNamed, type IfcClass } from "../../standard/index.js";
import { classOfRecord } from "./effectiveClass.js";
import type { FileUnits } from "./FileUnits.js";
import type { HandoverReader } from "./HandoverReader.js";
import type { IfcFile } from "./IfcFile.js";
import { type IfcRecord, plainValue } from "./IfcRecord.js";

const FLOW_DIRECTIONS: FlowDirection[] = ["SOURCE", "SINK", "SOURCEANDSINK"];

const layoutOf = once(({ lineage, attributes }: IfcClass) => {
  const { kind, locationKind } = kindsOfLineage(lineage);
  const others = attributes.map(({ name, type }, position) => ({
    name,
    position,
    measure: Boolean(dataTypeNamed(type)?.unitType),
  }));
  return { kind, locationKind, others: others.filter(({ name }) => !fieldOfAttribute(name)) };
});

export interface Entities {
  list: FileEntity[];
  /** By record index. */
  byRecord: Map<number, FileEntity>;
  /** The records of the sets that each entity has, as far as they are known. */
  setRecords: Map<FileEntity, number[]>;
}

/** Every IfcObjectDefinition, with what its own record says. */
export function readEntities(file: IfcFile, units: FileUnits, handover: HandoverReader): Entities {
  const entities: Entities = { list: [], byRecord: new Map(), setRecords: new Map() };
  for (const record of file.all("IfcObjectDefinition")) {
    const entity = readEntity(record, units, file);
    entity.authorship = handover.authorshipAt(record.target("OwnerHistory"));
    entities.list.push(entity);
    entities.byRecord.set(record.index, entity);
    // A type's sets hang on an attribute, not on a relationship.
    if (entity.kind === "ElementType") entities.setRecords.set(entity, record.targets("HasPropertySets"));
  }
  entities.list.sort(
    (a, b) =>
      compareText(a.globalId, b.globalId) ||
      compareText(a.writtenClass, b.writtenClass) ||
      compareText(a.tag ?? "", b.tag ?? "") ||
      compareText(a.name ?? "", b.name ?? ""),
  );
  entities.list.forEach((entity, ordinal) => {
    entity.ordinal = ordinal;
    checkGlobalId(file, entity, entities.list[ordinal - 1]);
  });
  return entities;
}

function checkGlobalId(file: IfcFile, entity: FileEntity, previous: FileEntity | undefined): void {
  const shown = () => JSON.stringify(entity.globalId.slice(0, 60));
  if (!/^[0-3][\w$]{21}$/.test(entity.globalId)) {
    const message = () =>
      `${labelOf(entity)} has the GlobalId ${shown()}; expected 22 characters of IFC's base 64, the first from 0 to 3.`;
    file.findings.add("INVALID_GLOBAL_ID", message, entity);
  }
  if (entity.globalId && previous?.globalId === entity.globalId) {
    const message = () => `${labelOf(entity)} repeats the GlobalId ${shown()} of line ${previous.line}; both are kept.`;
    file.findings.add("DUPLICATE_GLOBAL_ID", message, entity);
  }
}

function readEntity(record: IfcRecord, units: FileUnits, file: IfcFile): FileEntity {
  const { kind, locationKind, others } = layoutOf(record.ifcClass);
  const systemType = kind === "Port" ? record.text("SystemType") : undefined;
  const direction = kind === "Port" ? record.text("FlowDirection") : undefined;
  // Every field is set here, so that all entities share one shape in memory.
  const entity: FileEntity = {
    kind,
    globalId: record.text("GlobalId") ?? "",
    ifcClass: classOfRecord(record),
    writtenClass: record.ifcClass.name,
    template: false,
    name: record.text("Name"),
    description: record.text("Description"),
    tag: record.text("Tag"),
    longName: record.text("LongName"),
    predefinedType: undefined,
    attributes: undefined,
    siAttributes: undefined,
    locationKind,
    flowDirection: FLOW_DIRECTIONS.find((known) => known === direction),
    systemType: systemType === "NOTDEFINED" ? undefined : systemType,
    material: undefined,
    classifications: undefined,
    documents: undefined,
    asset: undefined,
    type: undefined,
    declaredBy: undefined,
    parent: undefined,
    container: undefined,
    space: undefined,
    storey: undefined,
    building: undefined,
    site: undefined,
    parts: undefined,
    ports: undefined,
    connectedTo: undefined,
    groups: undefined,
    histories: undefined,
    subjects: undefined,
    serves: undefined,
    alsoIn: undefined,
    host: undefined,
    related: undefined,
    ordinal: 0,
    line: file.lineOf(record.index),
    instance: file.instanceOf(record.index),
    inheritsContainer: false,
    ownSets: NONE,
    sets: NONE,
    authorship: undefined,
  };
  for (const { name, position, measure } of others) {
    const value = plainValue(record.values[position]);
    if (value === null || (Array.isArray(value) && value.every((item) => item === null))) continue;
    entity.attributes ??= {};
    entity.attributes[name] = value;
    const si = measure ? units.siAttribute(record, name) : undefined;
    if (si !== undefined) entity.siAttributes = { ...entity.siAttributes, [name]: si };
  }
  // A task's schedule is a record of its own, with no identity; its values are shown with the task's.
  const schedule = record.follow("TaskTime");
  for (const name of schedule ? ["ScheduleDuration", "ScheduleStart", "ScheduleFinish"] : []) {
    const value = schedule?.text(name);
    if (value) entity.attributes = { ...entity.attributes, [name]: value };
  }
  return entity;
}

const NONE: never[] = [];
