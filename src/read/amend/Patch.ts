import { append } from "../../base/index.js";
import { classNamed, type IfcClass } from "../../standard/index.js";
import type { IfcFile } from "../ifc/index.js";
import { decodeString, NO_VALUE, Reference, stepList, stepReferences, stepString } from "../step/index.js";
import { globalIdFrom, splitParameters } from "./stepText.js";

/** A record as it will be written. Attributes that are not set keep their spelling. */
export class PatchRecord {
  isChanged = false;
  isRemoved = false;

  constructor(
    readonly instance: number,
    public ifcClass: IfcClass,
    private parameters: string[],
  ) {}

  has(attribute: string): boolean {
    return this.ifcClass.positions.has(attribute);
  }

  get(attribute: string): string {
    return this.parameters[this.ifcClass.positions.get(attribute) ?? -1] ?? NO_VALUE;
  }

  /** An attribute that the class lacks is passed over. */
  set(attribute: string, spelt: string): void {
    const position = this.ifcClass.positions.get(attribute);
    if (position === undefined || this.get(attribute) === spelt) return;
    this.parameters = this.ifcClass.attributes.map(({ name }, index) => (index === position ? spelt : this.get(name)));
    this.isChanged = true;
  }

  /** The string that an attribute holds, or the name of its enumeration value. */
  text(attribute: string): string | undefined {
    const spelt = this.get(attribute);
    return spelt.startsWith("'")
      ? decodeString(spelt.slice(1, -1), () => {})
      : /^\.(\w+)\.$/.exec(spelt)?.[1]?.toUpperCase();
  }

  references(attribute: string): number[] {
    return [...this.get(attribute).matchAll(/#(\d+)/g)].map(([, digits]) => Number(digits));
  }

  /** IFC wants at least one member, so a relationship goes with its last. */
  removeMember(attribute: string, instance: number): void {
    const others = this.references(attribute).filter((other) => other !== instance);
    this.set(attribute, stepReferences(others));
    this.isRemoved = !others.length;
  }

  /** Keeps the attributes that both classes have. An enumeration that is new may be mandatory. */
  become(ifcClass: IfcClass): void {
    if (ifcClass === this.ifcClass) return;
    const old = this.ifcClass;
    this.parameters = ifcClass.attributes.map(({ name, type }) => {
      const isKept = old.attributes[old.positions.get(name) ?? -1]?.type === type;
      return isKept ? this.get(name) : blankValueOf(ifcClass, name, type);
    });
    [this.ifcClass, this.isChanged] = [ifcClass, true];
  }

  copyAs(instance: number): PatchRecord {
    return new PatchRecord(instance, this.ifcClass, this.parameters);
  }

  toString(): string {
    return this.isRemoved ? "" : `#${this.instance}=${this.ifcClass.name.toUpperCase()}${stepList(this.parameters)};`;
  }
}

function blankValueOf(ifcClass: IfcClass, name: string, type: string): string {
  const isMandatory =
    ifcClass.lineage.has("IfcTypeObject") || (ifcClass.version === "IFC2X3" && name !== "CompositionType");
  if (!isMandatory) return NO_VALUE;
  return type.endsWith("Enum")
    ? ".NOTDEFINED."
    : /^(ParameterTakesPrecedence|Sizeable)$/.test(name) && ifcClass.name.endsWith("Style")
      ? ".F."
      : NO_VALUE;
}

/** The records of a file that change, go or come. */
export class Patch {
  readonly added: PatchRecord[] = [];
  private readonly opened = new Map<number, PatchRecord>();

  constructor(readonly file: IfcFile) {}

  /** Undefined for one that is missing or damaged. */
  record(instance: number | undefined): PatchRecord | undefined {
    if (instance === undefined) return undefined;
    const stated = this.opened.has(instance) ? undefined : this.file.at(this.file.indexOf(new Reference(instance)));
    if (stated)
      this.opened.set(
        instance,
        new PatchRecord(instance, stated.ifcClass, splitParameters(this.file.textOf(stated.index))),
      );
    return this.opened.get(instance);
  }

  records(instances: readonly number[] = []): PatchRecord[] {
    return instances.flatMap((instance) => this.record(instance) ?? []);
  }

  /** For each record that the file's relationships of a class hold in an attribute: those relationships. */
  relationshipsBy(className: string, attribute: string): Map<number, number[]> {
    const { file } = this;
    const found = new Map<number, number[]>();
    for (const record of file.all(className))
      for (const target of record.targets(attribute))
        append(found, file.instanceOf(target), file.instanceOf(record.index));
    return found;
  }

  private append(
    make: (instance: number) => PatchRecord,
    attributes: Record<string, string>,
    seed: string,
  ): PatchRecord {
    const record = make(this.file.highestInstance + this.added.length + 1);
    record.set("GlobalId", stepString(globalIdFrom(`${seed} ${record.ifcClass.name} ${record.instance}`)));
    for (const [name, spelt] of Object.entries(attributes)) record.set(name, spelt);
    this.added.push(record);
    this.opened.set(record.instance, record);
    return record;
  }

  /** It has the author of the record that it is made for, since IFC2X3 wants one. */
  add(className: string, madeFor: PatchRecord, attributes: Record<string, string>): PatchRecord {
    const ifcClass = classNamed(className, this.file.version) as IfcClass;
    const blank = ifcClass.attributes.map(({ name, type }) => blankValueOf(ifcClass, name, type));
    const all = { OwnerHistory: madeFor.get("OwnerHistory"), ...attributes };
    return this.append((instance) => new PatchRecord(instance, ifcClass, blank), all, madeFor.get("GlobalId"));
  }

  copy(record: PatchRecord, attributes: Record<string, string> = {}): PatchRecord {
    return this.append((instance) => record.copyAs(instance), attributes, record.get("GlobalId"));
  }

  /** Those of the file's own records that are no longer as it has them. */
  get replaced(): Map<number, PatchRecord> {
    return new Map(
      [...this.opened].filter(([instance, { isChanged }]) => isChanged && instance <= this.file.highestInstance),
    );
  }
}
