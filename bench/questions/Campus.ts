import type { Bench } from "../Bench.js";
import { seeded } from "../campus/StepWriter.js";

/** Random choices that depend on the round alone, so that each side is asked the same. */
export class Dice {
  private readonly random: () => number;

  constructor(round: number) {
    this.random = seeded(round);
  }

  below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  oneOf<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  /** From one to `most`. */
  someOf<Item>(items: readonly Item[], most: number): Item[] {
    return [...new Set(Array.from({ length: 1 + this.below(most) }, () => this.oneOf(items)))];
  }
}

export interface KeyedClass {
  name: string;
  key: number;
}

const PROPERTIES = ["RatedPower", "Sequence", "Manufacturer", "Mark", "Constraint 2", "Construction 2"] as const;
export type CampusProperty = (typeof PROPERTIES)[number];

/** An imported campus, with the keys that a peer needs to use the same indexes. */
export interface Campus {
  project: string;
  size: number;
  revision: number;
  /** Of its elements, spread over the whole model. */
  ids: string[];
  classes: KeyedClass[];
  storeyKey: number;
  properties: Record<CampusProperty, { set: string; definition: number }>;
}

export async function elementIds(bench: Bench, modelId: string): Promise<string[]> {
  const revision = await bench.revisionKey(modelId);
  const [row] = await bench.cypher<{ ids: string[] }>(
    "MATCH (element:Element {revision: $revision}) WITH element ORDER BY element.name RETURN collect(element.id) AS ids",
    { revision },
  );
  return row?.ids ?? [];
}

export async function campusIn(bench: Bench, size: number): Promise<Campus> {
  await bench.campus(size);
  const [project, modelId] = [`campus${size}`, `campus${size}/model`];
  const revision = await bench.revisionKey(modelId);
  const classesOf = (label: string) =>
    bench.cypher<KeyedClass>(
      `MATCH (entity:${label} {revision: $revision}) RETURN DISTINCT entity.ifcClass AS name, entity.classKey AS key ORDER BY name`,
      { revision },
    );
  const properties = await bench.cypher<{ name: string; set: string; definition: number }>(
    `MATCH (:IfcChiller {revision: $revision})-[:HAS_PROPERTY_SET]->(set)-->(property) WHERE property.name IN $names
     RETURN DISTINCT property.name AS name, set.name AS set, property.definition AS definition`,
    { revision, names: PROPERTIES },
  );
  return {
    project,
    size,
    revision,
    ids: await elementIds(bench, modelId),
    classes: await classesOf("Element"),
    storeyKey: (await classesOf("IfcBuildingStorey"))[0]?.key as number,
    properties: Object.fromEntries(properties.map(({ name, ...rest }) => [name, rest])) as Campus["properties"],
  };
}
