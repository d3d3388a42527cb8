import { append, unique } from "../../base/index.js";
import { type PropertySet, pathOfTarget } from "../../model/index.js";
import { classNamed, type IfcClass } from "../../standard/index.js";
import { FileUnits, type IfcRecord } from "../ifc/index.js";
import { NO_VALUE, stepReferences, stepString } from "../step/index.js";
import type { ReportUnwritten } from "./amendment.js";
import type { Patch, PatchRecord } from "./Patch.js";
import { draftProperty, type PropertyDraft } from "./propertyRecord.js";

const listOfSet = (set: PatchRecord) => (set.has("Quantities") ? "Quantities" : "HasProperties");

/** Writes properties. A set or a property that others share is copied first, so that it does not change under them. */
export class SetWriter {
  /** By entity: its IfcRelDefinesByProperties. */
  private readonly relationships: Map<number, number[]>;
  /** By set or property: how many entities or sets have it. */
  private readonly users = new Map<number, number>();
  private readonly units: FileUnits;

  constructor(private readonly patch: Patch) {
    const { file } = patch;
    this.units = new FileUnits(file);
    this.relationships = patch.relationshipsBy("IfcRelDefinesByProperties", "RelatedObjects");
    const countIn = (className: string, attribute: string, weightOf = (_: IfcRecord) => 1) => {
      for (const record of file.all(className))
        for (const target of record.targets(attribute)) this.count(file.instanceOf(target), weightOf(record));
    };
    countIn(
      "IfcRelDefinesByProperties",
      "RelatingPropertyDefinition",
      (record) => record.targets("RelatedObjects").length,
    );
    countIn("IfcTypeObject", "HasPropertySets");
    for (const className of ["IfcPropertySet", "IfcComplexProperty"]) countIn(className, "HasProperties");
    countIn("IfcElementQuantity", "Quantities");
    countIn("IfcPhysicalComplexQuantity", "HasQuantities");
    countIn("IfcMaterialProperties", "Properties");
  }

  private count(instance: number, more: number): void {
    this.users.set(instance, (this.users.get(instance) ?? 0) + more);
  }

  private isShared({ instance }: PatchRecord): boolean {
    return (this.users.get(instance) ?? 0) > 1;
  }

  private relationshipsOf({ instance }: PatchRecord): PatchRecord[] {
    return this.patch.records(this.relationships.get(instance));
  }

  /** In file order; of several with one name, the last counts. */
  private setsOf(holder: PatchRecord): PatchRecord[] {
    const related = this.relationshipsOf(holder).flatMap((relationship) =>
      relationship.references("RelatingPropertyDefinition"),
    );
    return this.patch.records(unique([...holder.references("HasPropertySets"), ...related]));
  }

  private setsNamed(holder: PatchRecord, name: string): PatchRecord[] {
    return this.setsOf(holder).filter((set) => set.has(listOfSet(set)) && (set.text("Name") ?? "") === name);
  }

  private membersNamed(set: PatchRecord, name: string): PatchRecord[] {
    return this.patch.records(set.references(listOfSet(set))).filter((member) => member.text("Name") === name);
  }

  private attach(holder: PatchRecord, set: PatchRecord): void {
    this.count(set.instance, 1);
    if (holder.has("HasPropertySets")) {
      holder.set("HasPropertySets", stepReferences([...holder.references("HasPropertySets"), set.instance]));
      return;
    }
    const attributes = {
      RelatedObjects: stepReferences([holder.instance]),
      RelatingPropertyDefinition: `#${set.instance}`,
    };
    append(
      this.relationships,
      holder.instance,
      this.patch.add("IfcRelDefinesByProperties", holder, attributes).instance,
    );
  }

  private detach(holder: PatchRecord, set: PatchRecord): void {
    this.count(set.instance, -1);
    const listed = holder.references("HasPropertySets");
    const left = listed.filter((instance) => instance !== set.instance);
    if (left.length < listed.length) holder.set("HasPropertySets", left.length ? stepReferences(left) : NO_VALUE);
    for (const relationship of this.relationshipsOf(holder)) {
      const sets = relationship.references("RelatingPropertyDefinition");
      if (!sets.includes(set.instance)) continue;
      relationship.removeMember("RelatedObjects", holder.instance);
      this.relationships.set(
        holder.instance,
        this.relationships.get(holder.instance)?.filter((other) => other !== relationship.instance) ?? [],
      );
      // One relationship may give several sets.
      for (const other of this.patch.records(sets.filter((instance) => instance !== set.instance))) {
        this.count(other.instance, -1);
        this.attach(holder, other);
      }
    }
  }

  private copyOf(set: PatchRecord): PatchRecord {
    for (const member of set.references(listOfSet(set))) this.count(member, 1);
    return this.patch.copy(set);
  }

  /** For a copy of a type: IFC2X3 lets a set belong to one type only. */
  giveSetsOf(original: PatchRecord, copy: PatchRecord): void {
    copy.set("HasPropertySets", NO_VALUE);
    for (const set of this.setsOf(original)) this.attach(copy, this.copyOf(set));
  }

  private unshared(holder: PatchRecord, set: PatchRecord): PatchRecord {
    if (!this.isShared(set)) return set;
    const copy = this.copyOf(set);
    this.detach(holder, set);
    this.attach(holder, copy);
    return copy;
  }

  /** With no `draft`, the property is taken out. A record that only this set has keeps its number. */
  private replaceIn(holder: PatchRecord, stated: PatchRecord, name: string, draft: PropertyDraft | undefined): void {
    const set = this.unshared(holder, stated);
    const olds = this.membersNamed(set, name);
    const kept = draft && olds.find((old) => !this.isShared(old));
    if (kept) {
      kept.become(classNamed(draft.className, this.patch.file.version) as IfcClass);
      for (const [attribute, spelt] of Object.entries(draft.attributes)) kept.set(attribute, spelt);
    }
    const dropped = olds.filter((old) => old !== kept).map(({ instance }) => instance);
    for (const instance of dropped) this.count(instance, -1);
    const added = draft && !kept ? [this.patch.add(draft.className, holder, draft.attributes).instance] : [];
    if (!dropped.length && !added.length) return;
    for (const instance of added) this.count(instance, 1);
    const members = [...set.references(listOfSet(set)).filter((instance) => !dropped.includes(instance)), ...added];
    set.set(listOfSet(set), stepReferences(members));
    if (members.length) return;
    this.detach(holder, set);
    set.isRemoved = true;
  }

  write(
    holder: PatchRecord,
    type: PatchRecord | undefined,
    { name, quantities, properties }: PropertySet,
    report: ReportUnwritten,
  ): void {
    const { patch } = this;
    for (const { fact } of properties) {
      const refuse = (reason: string) => report(pathOfTarget({ is: "property", set: name, name: fact.name }), reason);
      if (classNamed(name, patch.file.version)?.lineage.has("IfcPropertySetDefinition")) {
        refuse(`${name} has fixed attributes, which are not written.`);
        continue;
      }
      const sets = this.setsNamed(holder, name);
      const stating = sets.filter((set) => this.membersNamed(set, fact.name).length);
      const inherited = (type ? this.setsNamed(type, name) : []).flatMap((set) => this.membersNamed(set, fact.name));
      const isRemoval = quantities && fact.value === null;
      if (isRemoval && inherited.length) refuse("A quantity cannot be empty, and the type's would show in its place.");
      const before = stating.flatMap((set) => this.membersNamed(set, fact.name)).at(-1) ?? inherited.at(-1);
      const draft = isRemoval ? undefined : draftProperty(patch, this.units, fact, before, refuse);
      if (!draft && !isRemoval) continue;
      const targets =
        stating.length || !draft ? stating : sets.filter((set) => set.has("Quantities") === quantities).slice(-1);
      for (const set of targets) this.replaceIn(holder, set, fact.name, draft);
      if (targets.length || !draft) continue;
      const member = patch.add(draft.className, holder, draft.attributes).instance;
      this.count(member, 1);
      const members = stepReferences([member]);
      const attributes = { Name: stepString(name), HasProperties: members, Quantities: members };
      this.attach(holder, patch.add(quantities ? "IfcElementQuantity" : "IfcPropertySet", holder, attributes));
    }
  }
}
