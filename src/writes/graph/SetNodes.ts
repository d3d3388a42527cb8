import { hashOfText, once, type RevisionKey, unique } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import { type PropertySet, storedSiOf, storedValueOf } from "../../model/index.js";
import type { GraphWriter, RecordName, Revision, WeighedRows } from "../../store/index.js";

/** A set's key and a property's are this, and then the hash of what the node holds. */
export const setKeyPrefixOf = (model: RevisionKey): string => `${model}:`;

interface SetNode {
  key: string;
  set: PropertySet;
  /** Each starts with its key. */
  properties: [key: string, ...values: unknown[]][];
}

/** The nodes of one model's sets and properties. Equal ones are stored once. */
export class SetNodes {
  private readonly keys = new Map<RecordName, string>();
  /** Of the sets and properties that are known to be in the graph. */
  private readonly written = new Set<string>();

  constructor(
    private readonly writer: GraphWriter,
    private readonly reader: Reader,
    private readonly revision: Revision,
    /** Set if the graph has nothing of the model, so that it need not be asked. */
    private readonly isNewModel: boolean,
  ) {}

  /** Only after `write` or `keysOf`. */
  keyOf(name: RecordName): string {
    return this.keys.get(name) as string;
  }

  /** Whether `write` was given it. */
  isNeeded(key: string): boolean {
    return this.written.has(key);
  }

  async keysOf(names: RecordName[]): Promise<string[]> {
    await this.load(names.filter((name) => !this.keys.has(name)));
    return names.map((name) => this.keyOf(name));
  }

  /** Makes those that the graph lacks. */
  async write(names: RecordName[]): Promise<void> {
    const { writer, written } = this;
    const nodes = await this.load(names.filter((name) => !written.has(this.keyOf(name))));
    if (nodes.length && !this.isNewModel) {
      const wanted = {
        sets: nodes.map(({ key }) => key),
        properties: unique(nodes.flatMap(({ properties }) => properties.map(([key]) => key))),
      };
      for (const key of (await writer.read<{ keys: string[] }>("graph/known-sets", wanted))[0]?.keys ?? [])
        written.add(key);
    }
    function* rows(): WeighedRows {
      for (const { key, set, properties } of nodes) {
        if (written.has(key)) continue;
        const [fresh, shared]: [unknown[], string[]] = [[], []];
        for (const property of properties) {
          if (written.has(property[0])) shared.push(property[0]);
          else fresh.push(property);
          written.add(property[0]);
        }
        written.add(key);
        yield [
          [key, set.name, set.quantities, set.methodOfMeasurement ?? null, fresh, shared],
          1 + 2 * fresh.length + shared.length,
        ];
      }
    }
    await writer.addRows("graph/add-sets", rows());
  }

  private async load(names: RecordName[]): Promise<SetNode[]> {
    const [project, distinct] = [projectOf(this.revision.modelId), unique(names)];
    const keyOfText = once((text: string) => setKeyPrefixOf(this.revision.key) + hashOfText(text));
    const sets = await this.reader.records.passing<PropertySet>(distinct.map((name) => ({ project, name })));
    return sets.map((set, index) => {
      const properties = set.properties.map((property): SetNode["properties"][number] => {
        const { fact, origin, repeat = null, qualifier = null, edit } = property;
        const measure = [storedValueOf(fact), storedSiOf(fact), fact.unit?.symbol ?? null];
        const values = [fact.name, origin, ...measure, repeat, qualifier, edit === undefined ? null : true];
        return [keyOfText(JSON.stringify([set.name, values])), ...values];
      });
      const key = keyOfText(
        JSON.stringify([set.name, set.quantities, set.methodOfMeasurement, properties.map(([each]) => each)]),
      );
      this.keys.set(distinct[index] as RecordName, key);
      return { key, set, properties };
    });
  }
}
