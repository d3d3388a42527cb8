import type { FileEntity } from "../../model/index.js";
import { classNamed, occurrenceClassName, type SchemaVersion } from "../../standard/index.js";

/** The most exact class known: IFC2X3 writes a fan as an IfcFlowMovingDevice typed by an IfcFanType. */
export function effectiveClassOf({ writtenClass, type }: FileEntity, version: SchemaVersion): string {
  if (!type || occurrenceClassName(type.writtenClass) === writtenClass) return writtenClass;
  const exact = classNamed(occurrenceClassName(type.writtenClass), "IFC4");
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
    const value = textOf(PredefinedType);
    if (!value || value === "NOTDEFINED") continue;
    if (value !== "USERDEFINED") return value;
    const label = textOf(ElementType ?? ProcessType ?? ResourceType ?? ObjectType);
    if (label) return label;
    unlabelled = textOf(entity.attributes?.ObjectType) ?? value;
  }
  return unlabelled;
}
