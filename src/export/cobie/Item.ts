import { type EntityKey, isPresent } from "../../base/index.js";
import {
  type AssetField,
  type AssetRecord,
  type Handover,
  isPlaceholder,
  type PlaceLevel,
  type Property,
  type PropertySet,
  periodOf,
  prevailingProperty,
  singleNumber,
  siValueOf,
  yearsIn,
} from "../../model/index.js";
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
      classified ??
      this.value("Category Code", "OmniClass Table 13 Category", "OmniClass Number") ??
      this.inCobieSet("Category")
    );
  }

  /** For names such as Category, which other sets use for something else. */
  inCobieSet(name: string): Cell | undefined {
    const found = this.find([name], (set) => /^COBie/i.test(set));
    return found && cellFrom(valuesOfFact(found.property.fact));
  }

  private find(
    names: string[],
    inSet: (set: string) => boolean = () => true,
  ): { property: Property; handover: Handover } | undefined {
    for (const name of names) {
      for (const { sets, handover } of this.copies) {
        const property = prevailingProperty(
          sets,
          ({ set, fact }) => inSet(set) && fact.name.replace(/^COBie\.\w+\./, "") === name && !isPlaceholder(fact),
        );
        if (!property) continue;
        this.used.add(property.fact.name);
        return { property, handover };
      }
    }
    return undefined;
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
      ? tidy(fact.unit ? number : number * found.handover[kind])
      : cellFrom(valuesOfFact(fact));
  }

  years(unitName: string, ...names: string[]): number | undefined {
    const [found, unit] = [this.find(names), this.value(unitName)];
    const period = found && periodOf(found.property.fact, unit ? String(unit) : undefined);
    return period ? yearsIn(period) : undefined;
  }

  unitOf(name: string): string | undefined {
    return this.find([name])?.property.fact.unit?.symbol;
  }
}
