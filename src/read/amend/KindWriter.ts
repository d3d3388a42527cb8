import { classNamed, earlierFunctionOf, type IfcClass, occurrenceClassName } from "../../standard/index.js";
import { stepReferences, stepString } from "../step/index.js";
import type { Amendment, ReportUnwritten } from "./amendment.js";
import type { Patch, PatchRecord } from "./Patch.js";
import type { SetWriter } from "./SetWriter.js";

type Kind = NonNullable<Amendment["kind"]>;

const labelAttributeOf = (record: PatchRecord) =>
  [earlierFunctionOf(record.ifcClass.name)[1] ?? "", "ElementType", "ProcessType", "ResourceType", "ObjectType"].find(
    (name) => record.has(name),
  );

/** The attribute that holds the predefined type, which IFC2X3 may call something else. */
const kindAttributeOf = (record: PatchRecord) =>
  ["PredefinedType", earlierFunctionOf(record.ifcClass.name)[0] ?? ""].find((name) => record.has(name));

/** Null where the record leaves it open. */
function predefinedTypeIn(record: PatchRecord): string | null {
  const value = record.text(kindAttributeOf(record) ?? "");
  if (!value || value === "NOTDEFINED") return null;
  return value === "USERDEFINED" ? (record.text(labelAttributeOf(record) ?? "") ?? value) : value;
}

/** False if the record has no place for it. */
function writePredefinedType(record: PatchRecord, value: string | null): boolean {
  if (predefinedTypeIn(record) === value) return true;
  const [known, attribute, label] = [
    record.ifcClass.predefinedTypes,
    kindAttributeOf(record),
    labelAttributeOf(record),
  ];
  const name = value === null ? "NOTDEFINED" : known.includes(value) ? value : "USERDEFINED";
  if (!attribute || !known.includes(name) || (name === "USERDEFINED" && !label)) return false;
  record.set(attribute, `.${name}.`);
  if (name === "USERDEFINED" && label) record.set(label, stepString(value));
  return true;
}

/** Writes classes and predefined types. In IFC a type's word wins, so an occurrence that departs from its type gets a copy of it. */
export class KindWriter {
  private readonly typings: Map<number, number[]>;
  private readonly associations: Map<number, number[]>;
  /** IFC2X3 wants a whole and what it nests to be of one class. */
  private readonly nested: Set<number>;
  /** By all that tells them apart: the types that were made, each as its relationship. */
  private readonly made = new Map<string, PatchRecord>();

  constructor(
    private readonly patch: Patch,
    private readonly sets: SetWriter,
  ) {
    this.typings = patch.relationshipsBy("IfcRelDefinesByType", "RelatedObjects");
    const sides = patch.file.version === "IFC2X3" ? ["RelatingObject", "RelatedObjects"] : [];
    this.nested = new Set(sides.flatMap((side) => [...patch.relationshipsBy("IfcRelNests", side).keys()]));
    this.associations = patch.relationshipsBy("IfcRelAssociates", "RelatedObjects");
  }

  typeOf({ instance }: PatchRecord): PatchRecord | undefined {
    return this.patch.record(this.patch.record(this.typings.get(instance)?.[0])?.references("RelatingType")[0]);
  }

  private classHere(name: string): IfcClass | undefined {
    return [classNamed(name, this.patch.file.version)].find((found) => !found?.abstract);
  }

  /** IFC2X3 has no IfcValve: it writes an IfcFlowController whose type is an IfcValveType. */
  private classesFor(name: string): { own?: IfcClass; ofType?: IfcClass } {
    const ofType = this.classHere(`${name}Type`) ?? this.classHere(`${name}Style`);
    const broader =
      this.patch.file.version === "IFC2X3" && ofType?.supertype
        ? this.classHere(occurrenceClassName(ofType.supertype.name))
        : undefined;
    return { own: this.classHere(name) ?? broader, ofType };
  }

  private newTypeFor(
    record: PatchRecord,
    old: PatchRecord | undefined,
    ifcClass: IfcClass,
    predefinedType: string | null,
  ): PatchRecord {
    const { patch } = this;
    const type = old
      ? patch.copy(old)
      : patch.add(ifcClass.name, record, {
          Name: stepString(predefinedType ?? occurrenceClassName(ifcClass.name).slice(3)),
        });
    type.become(ifcClass);
    writePredefinedType(type, predefinedType);
    if (!old) return type;
    this.sets.giveSetsOf(old, type);
    for (const association of patch.records(this.associations.get(old.instance)))
      patch.copy(association, { RelatedObjects: stepReferences([type.instance]) });
    return type;
  }

  private retype(
    record: PatchRecord,
    ifcClass: IfcClass | undefined,
    predefinedType: string | null,
  ): PatchRecord | undefined {
    const { patch } = this;
    const old = this.typeOf(record);
    for (const typing of patch.records(this.typings.get(record.instance)))
      typing.removeMember("RelatedObjects", record.instance);
    if (!ifcClass) return undefined;
    const name = JSON.stringify([old?.instance, ifcClass.name, predefinedType]);
    const typing =
      this.made.get(name) ??
      patch.add("IfcRelDefinesByType", record, {
        RelatingType: `#${this.newTypeFor(record, old, ifcClass, predefinedType).instance}`,
      });
    this.made.set(name, typing);
    typing.set("RelatedObjects", stepReferences([...typing.references("RelatedObjects"), record.instance]));
    this.typings.set(record.instance, [typing.instance]);
    return this.typeOf(record);
  }

  write(record: PatchRecord, { ifcClass, predefinedType, isNewClass }: Kind, report: ReportUnwritten): void {
    const { version } = this.patch.file;
    const { own, ofType } = this.classesFor(ifcClass);
    let type = this.typeOf(record);
    const obstacle = !own
      ? `${version} has no ${ifcClass}.`
      : type && !ofType
        ? `An ${ifcClass} of ${version} cannot keep its type.`
        : this.nested.has(record.instance) && own !== record.ifcClass
          ? `It is nested, and ${version} nests only objects of one class.`
          : undefined;
    if (isNewClass && obstacle) report("class", obstacle);
    const becomes = isNewClass && own && !obstacle;
    if (becomes) record.become(own);

    const isOverruled = type && (predefinedTypeIn(type) ?? predefinedType) !== predefinedType;
    const onlyTypeHolds =
      !kindAttributeOf(record) && predefinedType !== null && ofType?.positions.has("PredefinedType");
    const needsClass = becomes && (type ? type.ifcClass !== ofType : own.name !== ifcClass);
    if (needsClass || isOverruled || (onlyTypeHolds && (!type || predefinedTypeIn(type) === null)))
      type = this.retype(record, needsClass || !type?.has("PredefinedType") ? ofType : type.ifcClass, predefinedType);

    const typeSaysIt = type && predefinedType !== null && predefinedTypeIn(type) === predefinedType;
    if (typeSaysIt && predefinedTypeIn(record) === null) return;
    if (!writePredefinedType(record, predefinedType) && !typeSaysIt)
      report("predefined_type", `An ${record.ifcClass.name} of ${version} has no place for it.`);
  }
}
