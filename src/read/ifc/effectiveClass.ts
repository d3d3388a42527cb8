import type { FileEntity } from "../../model/index.js";
import type { SchemaVersion } from "../../standard/index.js";
import { classNamed, earlierFunctionOf, occurrenceClassName, successorOf } from "../../standard/index.js";
import { Typed } from "../step/index.js";
import type { IfcRecord } from "./IfcRecord.js";

/** IFC2X3 has one class for boards and panels, which IFC4 tells apart. */
const CONTROL_PANELS = ["ALARMPANEL", "CONTROLPANEL", "GASDETECTORPANEL", "INDICATORPANEL", "MIMICPANEL"];

/** The drafts of IFC4X3 have one class for these, and tell them apart by the enumeration of their predefined type. */
const CLASSES_BY_ENUMERATION = new Map([
  ["IFCROADPARTTYPEENUM", "IfcRoadPart"],
  ["IFCRAILWAYPARTTYPEENUM", "IfcRailwayPart"],
  ["IFCBRIDGEPARTTYPEENUM", "IfcBridgePart"],
  ["IFCMARINEPARTTYPEENUM", "IfcMarinePart"],
  ["IFCFACILITYPARTCOMMONTYPEENUM", "IfcFacilityPartCommon"],
  ["IFCTRANSPORTELEMENTNONFIXEDTYPEENUM", "IfcVehicle"],
]);

/** The most exact class that an entity's own record tells. */
export function classOfRecord(record: IfcRecord): string {
  if (CONTROL_PANELS.includes(record.text("DistributionPointFunction") ?? "")) return "IfcUnitaryControlElement";
  const value = record.is("IfcProduct") ? record.value("PredefinedType") : undefined;
  return (value instanceof Typed && CLASSES_BY_ENUMERATION.get(value.type)) || record.ifcClass.name;
}

/** The most exact class known: IFC2X3 writes a fan as an IfcFlowMovingDevice typed by an IfcFanType. */
export function effectiveClassOf({ ifcClass, writtenClass, type }: FileEntity, version: SchemaVersion): string {
  if (!type || ifcClass !== writtenClass || occurrenceClassName(type.writtenClass) === writtenClass) return ifcClass;
  const exact = classNamed(occurrenceClassName(successorOf(type.writtenClass)), "IFC4");
  if (!exact?.lineage.has("IfcProduct")) return writtenClass;
  if (exact.lineage.has(writtenClass)) return exact.name;
  // IFC4 moved some classes: a space heater was an energy conversion device, a vibration isolator an equipment element.
  const moved =
    version === "IFC2X3" &&
    !classNamed(exact.name, version) &&
    (writtenClass === "IfcEquipmentElement" ||
      classNamed(type.writtenClass, version)?.lineage.has(`${writtenClass}Type`));
  return moved ? exact.name : writtenClass;
}

const textOf = (value: unknown) => (typeof value === "string" && value ? value : undefined);

/** The type's value wins, the opposite of properties. USERDEFINED gives the label that goes with it. */
export function predefinedTypeOf(entity: FileEntity): string | undefined {
  let unlabelled: string | undefined;
  for (const source of [entity.type, entity]) {
    const { PredefinedType, ElementType, ProcessType, ResourceType, ObjectType } = source?.attributes ?? {};
    const [earlier = "", ownLabel = ""] = earlierFunctionOf(source?.writtenClass ?? "");
    const value = textOf(PredefinedType ?? source?.attributes?.[earlier]);
    if (!value || value === "NOTDEFINED") continue;
    if (value !== "USERDEFINED") return value;
    const label = textOf(source?.attributes?.[ownLabel] ?? ElementType ?? ProcessType ?? ResourceType ?? ObjectType);
    if (label) return label;
    unlabelled = textOf(entity.attributes?.ObjectType) ?? value;
  }
  return unlabelled;
}
