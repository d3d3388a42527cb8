import { append, compareText } from "../../base/index.js";
import {
  byPropertyName,
  type FileEntity,
  type Origin,
  type Property,
  type PropertyFact,
  type PropertySet,
  type StatedSet,
} from "../../model/index.js";

type Layer = [origin: Origin, set: StatedSet];

/** Merges sets per property: own over declarer's over type's. Equal results are one object. */
export class SetMerger {
  private readonly byLayers = new Map<string | number, PropertySet>();
  private readonly placed = new Map<PropertyFact, Property | Property[]>();

  setsOf(entity: FileEntity): PropertySet[] {
    return this.merge([
      ["OWN", entity.ownSets],
      ["DECLARER", entity.declaredBy?.ownSets],
      ["TYPE", entity.type?.ownSets],
    ]);
  }

  /** Sources come nearest first, each with its sets in file order. */
  merge(sources: [Origin, StatedSet[] | undefined][]): PropertySet[] {
    const byName = new Map<string, Layer[]>();
    for (const [origin, sets = []] of sources) {
      for (let i = sets.length - 1; i >= 0; i--)
        append(byName, (sets[i] as StatedSet).name, [origin, sets[i]] as Layer);
    }
    const merged: PropertySet[] = [];
    for (const layers of byName.values()) {
      const [origin, first] = layers[0] as Layer;
      const signature =
        layers.length === 1 && origin === "OWN"
          ? first.serial
          : layers.map(([from, set]) => from[0] + String(set.serial)).join("");
      let set = this.byLayers.get(signature);
      if (!set) {
        set = this.mergeLayers(layers, first);
        this.byLayers.set(signature, set);
      }
      merged.push(set);
    }
    return merged.sort((a, b) => compareText(a.name, b.name));
  }

  private mergeLayers(layers: Layer[], { name, quantities }: StatedSet): PropertySet {
    const properties: Property[] = [];
    const last = new Map<string, Property>();
    for (const [origin, { facts }] of layers) {
      for (let i = facts.length - 1; i >= 0; i--) {
        const fact = facts[i] as PropertyFact;
        const before = last.get(fact.name);
        // A nearer origin hides the value; one that is stated twice is listed once.
        if (before && (before.origin !== origin || properties.some((property) => property.fact === fact))) continue;
        const property = this.place(fact, name, origin, before && (before.repeat ?? 0) + 1);
        last.set(fact.name, property);
        properties.push(property);
      }
    }
    const methodOfMeasurement = layers.find(([, set]) => set.methodOfMeasurement !== undefined)?.[1]
      .methodOfMeasurement;
    return { name, quantities, methodOfMeasurement, properties: properties.toSorted(byPropertyName) };
  }

  private place(fact: PropertyFact, set: string, origin: Origin, repeat: number | undefined): Property {
    // Most facts are used in one place, which needs no list.
    const known = this.placed.get(fact);
    const uses = Array.isArray(known) ? known : known ? [known] : [];
    let property = uses.find((use) => use.set === set && use.origin === origin && use.repeat === repeat);
    if (!property) {
      property = { set, origin, repeat, fact };
      // The search stays short where every element names its sets differently.
      this.placed.set(fact, known ? [property, ...uses.slice(0, 63)] : property);
    }
    return property;
  }
}
