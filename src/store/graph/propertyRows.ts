import { combineDigests } from "../../base/index.js";
import { digestOfProperty } from "../../identity/index.js";
import {
  type FileEntity,
  type Property,
  type PropertySet,
  singleNumber,
  storedDimensionOf,
  storedSiOf,
  storedValueOf,
} from "../../model/index.js";
import { lookupText } from "../lookupText.js";
import type { PropertyDefinition } from "../records.js";

interface Use {
  ordinal: number;
  definition: number;
  digest: number;
  /** How many sets have it, and whether its node is written. */
  sets: number;
  written: boolean;
}

/** Limits a model's distinct sets, properties and definitions, and makes the rows that write them. */
export class PropertyRows {
  readonly definitions: PropertyDefinition[] = [];
  readonly setDefinitions: number[][] = [];
  private readonly sets: PropertySet[] = [];
  private readonly digests: number[] = [];
  private readonly setOrdinals = new Map<PropertySet, number>();
  private readonly uses = new Map<Property, Use>();
  private readonly definitionOrdinals = new Map<string, number>();

  constructor(entities: FileEntity[]) {
    const bySignature = new Map<string, number>();
    const holders: number[] = [];
    for (const { sets } of entities) {
      for (const set of sets) {
        const ordinal = this.setOrdinals.get(set) ?? this.add(set, bySignature);
        holders[ordinal] = (holders[ordinal] ?? 0) + 1;
      }
    }
    this.setDefinitions.forEach((definitions, set) => {
      for (const definition of definitions)
        (this.definitions[definition] as PropertyDefinition).uses += holders[set] ?? 0;
    });
  }

  get setCount(): number {
    return this.sets.length;
  }

  ordinalsOf(entity: FileEntity): number[] {
    return entity.sets.map((set) => this.setOrdinals.get(set) as number);
  }

  digestOf(entity: FileEntity): number {
    return this.ordinalsOf(entity).reduce(
      (digest, ordinal) => combineDigests(digest, this.digests[ordinal] as number),
      0,
    );
  }

  /** Rows for properties/write-sets, each with its weight. */
  *rows(): Generator<[row: unknown[], weight: number]> {
    for (const [ordinal, set] of this.sets.entries()) {
      const fresh: unknown[][] = [];
      const shared: number[] = [];
      let weight = 1;
      for (const property of set.properties) {
        const use = this.uses.get(property) as Use;
        if (use.written) shared.push(use.ordinal);
        else {
          const record = JSON.stringify({ ...property, set: undefined });
          fresh.push(propertyRow(property, use, record));
          weight += 2 + record.length / 200;
        }
        use.written = true;
      }
      yield [
        [ordinal, set.name, set.quantities, set.methodOfMeasurement ?? null, fresh, shared],
        weight + shared.length,
      ];
    }
  }

  private add(set: PropertySet, bySignature: Map<string, number>): number {
    const uses = set.properties.map((property) => this.useOf(property));
    const signature = `${uses.map((use) => use.ordinal)} ${set.quantities}${uses.length ? "" : set.name}${set.methodOfMeasurement}`;
    let ordinal = bySignature.get(signature);
    if (ordinal === undefined) {
      ordinal = this.sets.push(set) - 1;
      bySignature.set(signature, ordinal);
      for (const use of uses) use.sets++;
      this.digests.push(uses.reduce((digest, use) => combineDigests(digest, use.digest), 0));
      this.setDefinitions.push(
        uses
          .filter((_, i) => !set.properties[i]?.repeat)
          .map((use) => use.definition)
          .slice(),
      );
    }
    this.setOrdinals.set(set, ordinal);
    return ordinal;
  }

  private useOf(property: Property): Use {
    const known = this.uses.get(property);
    if (known) return known;
    const { set, fact } = property;
    const value = storedValueOf(fact);
    const dimension = storedDimensionOf(fact);
    const signature = `${set.length} ${set}${fact.name}\n${fact.dataType} ${dimension}`;
    let ordinal = this.definitionOrdinals.get(signature);
    if (ordinal === undefined) {
      ordinal =
        this.definitions.push({
          set,
          name: fact.name,
          dataType: fact.dataType,
          dimension,
          uses: 0,
          nodes: 0,
          lists: false,
          filled: false,
        }) - 1;
      this.definitionOrdinals.set(signature, ordinal);
    }
    const definition = this.definitions[ordinal] as PropertyDefinition;
    definition.nodes++;
    definition.lists ||= Array.isArray(value);
    definition.filled ||= value !== null;
    if (fact.kind === "BOUNDED" || fact.kind === "COMPLEX") definition.isNested = true;
    const use = {
      ordinal: this.uses.size,
      definition: ordinal,
      digest: digestOfProperty(property),
      sets: 0,
      written: false,
    };
    this.uses.set(property, use);
    return use;
  }
}

function propertyRow({ fact, origin, repeat, qualifier }: Property, use: Use, record: string): unknown[] {
  const value = storedValueOf(fact);
  const si = storedSiOf(fact);
  // A list could outgrow an index key, so it is found by its definition alone.
  const lookup = Array.isArray(value) ? [] : typeof value === "string" ? lookupText(value) : singleNumber(si);
  return [
    use.sets > 1 ? use.ordinal : null,
    use.definition,
    fact.name,
    origin,
    value,
    lookup === value ? null : lookup,
    si,
    fact.unit?.symbol ?? null,
    repeat ?? null,
    record,
    qualifier ?? null,
  ];
}
