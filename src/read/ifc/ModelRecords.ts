import type { Classification, FileEntity, PropertySet, Scalar } from "../../model/index.js";
import { dataTypeNamed, type IfcClass, toSi } from "../../standard/index.js";
import { Reference, Typed } from "../step/index.js";
import { ExternalReferences } from "./externalReferences.js";
import type { FileUnits } from "./FileUnits.js";
import type { IfcFile } from "./IfcFile.js";
import { type IfcRecord, listOf, plainValue } from "./IfcRecord.js";
import type { PropertyReader } from "./PropertyReader.js";
import { SetMerger } from "./SetMerger.js";

/** What an attribute holds: a plain value in SI, or something that has no single one. */
export type AttributeContent =
  { value: Scalar | null; type: string } | { other: "a record" | "a list" | "an empty list" };

/** The records behind a model, for questions about any class and any attribute. */
export class ModelRecords {
  private indexes: Map<FileEntity, number> | undefined;
  private references: ExternalReferences | undefined;
  private readonly merger = new SetMerger();

  constructor(
    private readonly file: IfcFile,
    private readonly entities: ReadonlyMap<number, FileEntity>,
    private readonly units: FileUnits,
    private readonly properties: PropertyReader,
  ) {}

  recordOf(entity: FileEntity): IfcRecord {
    this.indexes ??= new Map([...this.entities].map(([index, each]) => [each, index]));
    return this.file.at(this.indexes.get(entity) ?? -1) as IfcRecord;
  }

  /** The records that are no entities, such as materials. */
  resources(test: (ifcClass: IfcClass) => boolean): IfcRecord[] {
    return [...this.file.ofClasses((ifcClass) => !ifcClass.lineage.has("IfcObjectDefinition") && test(ifcClass))];
  }

  lineOf({ index }: IfcRecord): number {
    return this.file.lineOf(index);
  }

  contentOf(record: IfcRecord, name: string): AttributeContent {
    const written = record.value(name);
    if (written instanceof Reference) return { other: "a record" };
    const value = plainValue(written);
    if (value !== null && typeof value === "object")
      return { other: listOf(written).length ? "a list" : "an empty list" };
    const declared = record.ifcClass.attributes[record.ifcClass.positions.get(name) ?? -1]?.type ?? "";
    const type = (written instanceof Typed && dataTypeNamed(written.type)?.name) || declared;
    return { value: typeof value === "number" ? toSi(value, this.units.ofMeasure(type)) : value, type };
  }

  /** Of a material or a profile. */
  setsOf({ index }: IfcRecord): PropertySet[] {
    const { file } = this;
    const holders = [
      ...file.holdersOf("IfcMaterialProperties", "Material", index),
      ...file.holdersOf("IfcProfileProperties", "ProfileDefinition", index),
    ];
    return this.merger.merge([["OWN", holders.flatMap((holder) => this.properties.setAt(holder.index) ?? [])]]);
  }

  /** Of a record that is no entity. */
  classificationsOf({ index }: IfcRecord): Classification[] {
    const { file } = this;
    this.references ??= new ExternalReferences(file);
    const references = [
      ...file
        .holdersOf("IfcExternalReferenceRelationship", "RelatedResourceObjects", index)
        .flatMap((each) => each.followAll("RelatingReference")),
      ...file
        .holdersOf("IfcMaterialClassificationRelationship", "ClassifiedMaterial", index)
        .flatMap((each) => each.followAll("MaterialClassifications")),
    ];
    return references
      .filter(({ ifcClass }) => ifcClass.name.startsWith("IfcClassification"))
      .flatMap((each) => this.references?.classificationAt(each.index) ?? []);
  }
}
