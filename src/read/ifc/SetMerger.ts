import { append, compareText, groupBy, unique } from "../../base/index.js";
import type { FileEntity, Origin, Property, PropertyFact, PropertySet, StatedSet } from "../../model/index.js";
import { byPropertyName } from "../../model/index.js";

type Layer = [origin: Origin, set: StatedSet];

const valueNamed = ({ facts }: StatedSet, name: string) => facts.find((fact) => fact.name === name)?.value?.toString();

/** What tells predefined sets of one class apart: their position, else their name, else their rank by content. */
function qualifierAmong(layers: Layer[]): (layer: Layer) => string {
  const byOrigin = [...groupBy(layers, ([origin]) => origin).values()].map((alike) =>
    unique(alike.map(([, set]) => set)),
  );
  const attribute = ["PanelPosition", "Name"].find((name) =>
    byOrigin.every((sets) => new Set(sets.flatMap((set) => valueNamed(set, name) || [])).size === sets.length),
  );
  if (attribute) return ([, set]) => valueNamed(set, attribute) as string;
  const contentOf = ({ facts }: StatedSet) => JSON.stringify(facts.map(({ name, value }) => [name, value]));
  const ranked = byOrigin.map((sets) => sets.toSorted((a, b) => compareText(contentOf(a), contentOf(b))));
  return ([, set]) => String((ranked.find((sets) => sets.includes(set))?.indexOf(set) ?? 0) + 1);
}

/** A window has a set for each panel. Those stay apart, where two ordinary sets of one name are one. */
function keptApart(layers: Layer[]): [qualifier: string | undefined, layers: Layer[]][] {
  const repeats = layers.some(
    ([origin, set]) => set.isPredefined && layers.some((other) => other[0] === origin && other[1] !== set),
  );
  return repeats
    ? [...groupBy(layers, qualifierAmong(layers))].sort(([a], [b]) => compareText(a, b))
    : [[undefined, layers]];
}

/** Merges sets per property: own over declarer's over type's. Equal results are one object. */
export class SetMerger {
  private readonly byLayers = new Map<string | number, PropertySet[]>();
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
      let sets = this.byLayers.get(signature);
      if (!sets) {
        sets = keptApart(layers).map(([qualifier, alike]) => this.mergeLayers(alike, first, qualifier));
        this.byLayers.set(signature, sets);
      }
      for (const set of sets) merged.push(set);
    }
    return merged.sort((a, b) => compareText(a.name, b.name));
  }

  private mergeLayers(layers: Layer[], { name, quantities }: StatedSet, qualifier: string | undefined): PropertySet {
    const properties: Property[] = [];
    const last = new Map<string, Property>();
    for (const [origin, { facts }] of layers) {
      for (let i = facts.length - 1; i >= 0; i--) {
        const fact = facts[i] as PropertyFact;
        const before = last.get(fact.name);
        // A nearer origin hides the value; one that is stated twice is listed once.
        if (before && (before.origin !== origin || properties.some((property) => property.fact === fact))) continue;
        const repeat = before && (before.repeat ?? 0) + 1;
        const property = qualifier
          ? { set: name, qualifier, origin, repeat, fact }
          : this.place(fact, name, origin, repeat);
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
