import { type Json, once, quoted, unique } from "../../base/index.js";
import type { Classification, EntityFacts, FileEntity, FileModel, PropertySet } from "../../model/index.js";
import { fieldOfAttribute, labelOf, materialsIn } from "../../model/index.js";
import type { AttributeContent, IfcRecord, ModelRecords } from "../../read/index.js";
import { classNamed, occurrenceClassName } from "../../standard/index.js";

/** An entity as the project shows it, where edits make that differ from its file. */
export interface EditedEntity {
  facts: EntityFacts;
  sets: PropertySet[];
  /** Set where a person gave it a room, or null where they took it out of its own. */
  room?: Pick<EntityFacts, "ifcClass" | "predefinedType"> | null;
}

/** What the facet `entity` is about. */
export interface Kinded {
  /** In capitals. */
  readonly classNames: string[];
  readonly predefinedType: string | undefined;
  readonly isUserDefined: boolean;
}

/** A record that a specification may apply to. */
export interface Candidate extends Kinded {
  readonly entity?: FileEntity;
  readonly edited?: EditedEntity;
  readonly label: string;
  readonly line: number;
  readonly attributeNames: Iterable<string>;
  readonly sets: PropertySet[];
  readonly classifications: Classification[];
  /** Undefined where it has no material. */
  readonly materialNames: string[] | undefined;
  contentOf(attribute: string): AttributeContent;
}

const inCapitals = once((name: string) => [name.toUpperCase()]);
const filled = (value: Json | undefined) => (typeof value === "string" && value ? value : undefined);
const ownLabelOf = ({ attributes = {} }: EntityFacts) =>
  filled(attributes.ElementType ?? attributes.ProcessType ?? attributes.ResourceType ?? attributes.ObjectType);

export class EntityCandidate implements Candidate {
  private parsed: IfcRecord | undefined;

  constructor(
    private readonly model: FileModel,
    private readonly records: ModelRecords,
    readonly entity: FileEntity,
    readonly edited?: EditedEntity,
  ) {}

  private get facts(): EntityFacts {
    return this.edited?.facts ?? this.entity;
  }

  private get record(): IfcRecord {
    this.parsed ??= this.records.recordOf(this.entity);
    return this.parsed;
  }

  get label(): string {
    return labelOf(this.facts);
  }

  get line(): number {
    return this.entity.line;
  }

  /** IDS goes by the class as it is written. Where IFC2X3 lacks a class, its type's stands for it. */
  get classNames(): string[] {
    const { ifcClass, writtenClass, type } = this.entity;
    const { version } = this.model;
    const isEdited = this.facts.ifcClass !== ifcClass;
    if (isEdited && classNamed(this.facts.ifcClass, version)) return inCapitals(this.facts.ifcClass);
    const meant = isEdited
      ? this.facts.ifcClass
      : version === "IFC2X3" && type && occurrenceClassName(type.writtenClass);
    return meant && !classNamed(meant, version)
      ? [...inCapitals(writtenClass), ...inCapitals(meant)]
      : inCapitals(writtenClass);
  }

  /** Where a file gives no predefined type at all, checkers take the label that would go with USERDEFINED. */
  get predefinedType(): string | undefined {
    const { facts, entity } = this;
    if (facts.predefinedType !== undefined || entity.predefinedType !== undefined) return facts.predefinedType;
    const ofType =
      entity.type && entity.type.attributes?.PredefinedType === undefined ? ownLabelOf(entity.type) : undefined;
    return ofType ?? filled(entity.attributes?.PredefinedType) ?? ownLabelOf(entity);
  }

  get isUserDefined(): boolean {
    const { predefinedType } = this.facts;
    const classes = [this.facts.ifcClass, this.entity.type?.writtenClass ?? ""].flatMap(
      (name) => classNamed(name, this.model.version) ?? [],
    );
    return (
      predefinedType === "USERDEFINED" ||
      (predefinedType !== undefined && !classes.some(({ predefinedTypes }) => predefinedTypes.includes(predefinedType)))
    );
  }

  get attributeNames(): Iterable<string> {
    return this.record.ifcClass.positions.keys();
  }

  contentOf(attribute: string): AttributeContent {
    const field = attribute === "PredefinedType" ? "predefinedType" : fieldOfAttribute(attribute);
    if (!field || this.facts[field] === this.entity[field]) return this.records.contentOf(this.record, attribute);
    return {
      value: field === "predefinedType" && this.isUserDefined ? "USERDEFINED" : (this.facts[field] ?? null),
      type: "IfcLabel",
    };
  }

  get sets(): PropertySet[] {
    return this.edited?.sets ?? this.entity.sets;
  }

  /** An occurrence's own code hides its type's of the same system. */
  get classifications(): Classification[] {
    const all = this.entity.classifications ?? [];
    return all.filter(
      ({ origin, system }) =>
        origin === "OWN" || !all.some((other) => other.origin === "OWN" && other.system === system),
    );
  }

  get materialNames(): string[] | undefined {
    const { library } = this.model;
    const index = this.entity.material?.definition;
    const definition = library.definitions[index ?? -1];
    if (!definition) return undefined;
    const named = [...materialsIn(library, index), ...definition.parts].flatMap(({ name, category }) => [
      name,
      category,
    ]);
    return unique([definition.name, ...named].flatMap((name) => name || []));
  }
}

/** A record that is no entity, such as a material. */
export class ResourceCandidate implements Candidate {
  readonly materialNames = undefined;

  constructor(
    private readonly records: ModelRecords,
    private readonly record: IfcRecord,
  ) {}

  get label(): string {
    const name = this.record.text("Name") ?? this.record.text("LayerSetName") ?? this.record.text("ProfileName");
    return name ? `${this.record.ifcClass.name} ${quoted(name)}` : this.record.ifcClass.name;
  }

  get line(): number {
    return this.records.lineOf(this.record);
  }

  get classNames(): string[] {
    return inCapitals(this.record.ifcClass.name);
  }

  get predefinedType(): string | undefined {
    return this.record.text("PredefinedType");
  }

  get isUserDefined(): boolean {
    return this.predefinedType === "USERDEFINED";
  }

  get attributeNames(): Iterable<string> {
    return this.record.ifcClass.positions.keys();
  }

  contentOf(attribute: string): AttributeContent {
    return this.records.contentOf(this.record, attribute);
  }

  get sets(): PropertySet[] {
    return this.records.setsOf(this.record);
  }

  get classifications(): Classification[] {
    return this.records.classificationsOf(this.record);
  }
}
