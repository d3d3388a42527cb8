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

const PROPERTIES = ["RatedPower", "Sequence", "Manufacturer", "Mark", "Constraint 2", "Construction 2"] as const;
export type CampusProperty = (typeof PROPERTIES)[number];

/** An imported campus. */
export interface Campus {
  project: string;
  size: number;
  revision: number;
  /** Of its elements, spread over the whole model. */
  ids: string[];
  classes: string[];
  /** The set that each is in. */
  sets: Record<CampusProperty, string>;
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
  const classes = await bench.cypher<{ name: string }>(
    "MATCH (element:Element {revision: $revision}) RETURN DISTINCT element.ifcClass AS name ORDER BY name",
    { revision },
  );
  const properties = await bench.cypher<{ name: string; set: string }>(
    `MATCH (:IfcChiller {revision: $revision})-[:HAS_PROPERTY_SET]->(set)-->(property) WHERE property.name IN $names
     RETURN DISTINCT property.name AS name, set.name AS set`,
    { revision, names: PROPERTIES },
  );
  return {
    project,
    size,
    revision,
    ids: await elementIds(bench, modelId),
    classes: classes.map(({ name }) => name),
    sets: Object.fromEntries(properties.map(({ name, set }) => [name, set])) as Campus["sets"],
  };
}

const PEER_INDEXES = {
  bench_class: "(n:Entity) ON (n.revision, n.ifcClass)",
  bench_number: "(n:Property) ON (n.name, n.si)",
  bench_text: "(n:Property) ON (n.name, n.value)",
};

/** Plenum searches its own columns, so the graph lacks the indexes that a peer needs to search it well. */
export async function withPeerIndexes(bench: Bench, work: () => Promise<void>): Promise<void> {
  for (const [name, index] of Object.entries(PEER_INDEXES)) await bench.cypher(`CREATE INDEX ${name} FOR ${index}`);
  await bench.cypher("CALL db.awaitIndexes(600)");
  try {
    await work();
  } finally {
    for (const name of Object.keys(PEER_INDEXES)) await bench.cypher(`DROP INDEX ${name}`);
  }
}
