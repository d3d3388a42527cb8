import { type EntityKey, isPresent } from "../../base/index.js";
import type { AssetField, AssetRecord, Handover, PlaceLevel, Property, PropertySet } from "../../model/index.js";
import { isPlaceholder, periodIn, prevailingProperty, singleNumber, siValueOf, yearsIn } from "../../model/index.js";
import { tidy } from "../../standard/index.js";
import type { Entity } from "../../store/index.js";
import { cellFrom, valuesOfFact } from "../cellOf.js";
import type { Cell } from "../table.js";

export interface Copy {
  entity: Entity;
  sets: PropertySet[];
  /** As the project's view has them. */
  asset?: AssetRecord;
  places: Partial<Record<PlaceLevel, EntityKey>>;
  /** All rooms that it stands in or joins. */
  spaces: EntityKey[];
  importedAt: string;
  handover: Handover;
  /** Among `handover.authorships`. */
  authorship: number;
  authoringTool?: string;
}

const meaningful = (text: string | undefined, name = "") =>
  text === undefined || isPlaceholder({ name, value: text }) ? undefined : text;

/** One thing of the building, with what each model that holds it says. The first that has a value gives it. */
export class Item {
  /** The names of the properties that went into a column; the rest become attributes. */
  readonly used = new Set<string>();

  constructor(readonly copies: Copy[]) {}

  get entity(): Entity {
    return (this.copies[0] as Copy).entity;
  }

  first<Value>(pick: (entity: Entity) => Value | undefined): Value | undefined {
    return this.copies.map(({ entity }) => pick(entity)).find((value) => value !== undefined);
  }

  asset<Field extends AssetField>(field: Field): AssetRecord[Field] | undefined {
    return this.copies.map(({ asset }) => asset?.[field]).find(isPresent);
  }

  text(field: "name" | "description" | "longName" | "tag"): string | undefined {
    return this.first((entity) => meaningful(entity[field]));
  }

  attribute(name: string): string | undefined {
    return this.first(({ attributes }) =>
      typeof attributes?.[name] === "string" ? meaningful(attributes[name]) : undefined,
    );
  }

  /** As COBie writes it: `code : title`. */
  get category(): Cell | undefined {
    const classified = this.first((entity) =>
      entity.classifications
        ?.map(({ code, name }) => [...new Set([meaningful(code), meaningful(name)])].filter(Boolean).join(" : "))
        .find(Boolean),
    );
    return (
      this.ruledCategory ??
      classified ??
      this.value("Category Code", "OmniClass Table 13 Category", "OmniClass Number") ??
      this.inCobieSet("Category")
    );
  }

  private get ruledCategory(): Cell | undefined {
    const found = this.find(["Category"], (set) => /^COBie/i.test(set));
    return found?.property.edit === undefined ? undefined : cellFrom(valuesOfFact(found.property.fact));
  }

  /** For names such as Category, which other sets use for something else. */
  inCobieSet(name: string): Cell | undefined {
    const found = this.find([name], (set) => /^COBie/i.test(set));
    return found && cellFrom(valuesOfFact(found.property.fact));
  }

  private find(
    names: string[],
    inSet: (set: string) => boolean = () => true,
  ): { property: Property; copy: Copy } | undefined {
    const isNamed = ({ set, fact }: Property, name: string) =>
      fact.name.endsWith(name) && inSet(set) && fact.name.replace(/^COBie\.\w+\./, "") === name && !isPlaceholder(fact);
    // A person's word comes first, under whichever of the names.
    for (const wantsEdit of this.copies.some(({ entity }) => entity.isEdited) ? [true, false] : [false]) {
      for (const name of names) {
        for (const copy of this.copies) {
          const property = prevailingProperty(
            copy.sets,
            (each) => isNamed(each, name) && (!wantsEdit || each.edit !== undefined),
          );
          if (!property) continue;
          this.used.add(property.fact.name);
          return { property, copy };
        }
      }
    }
    return undefined;
  }

  /** A property by its whole path. */
  inSet(set: string, name: string): Cell | undefined {
    const found = this.find([name], (other) => other === set);
    return found && cellFrom(valuesOfFact(found.property.fact));
  }

  value(...names: string[]): Cell | undefined {
    const found = this.find(names);
    return found && cellFrom(valuesOfFact(found.property.fact));
  }

  /** In metres or square metres, so that models in different units share a sheet. */
  size(kind: "lengthFactor" | "areaFactor", ...names: string[]): Cell | undefined {
    const found = this.find(names);
    if (!found) return undefined;
    const { fact } = found.property;
    const number = singleNumber(siValueOf(fact)) ?? Number(fact.value);
    return Number.isFinite(number)
      ? tidy(fact.unit ? number : number * found.copy.handover[kind])
      : cellFrom(valuesOfFact(fact));
  }

  years(unitName: string, ...names: string[]): number | undefined {
    const found = this.find(names);
    const period =
      found &&
      periodIn(
        found.property,
        found.copy.sets.flatMap(({ properties }) => properties.filter(({ fact }) => fact.name.endsWith(unitName))),
      );
    this.find([unitName]);
    return period ? yearsIn(period) : undefined;
  }

  unitOf(name: string): string | undefined {
    return this.find([name])?.property.fact.unit?.symbol;
  }
}
