// A column is stored as layers, each holding the cells that differ from those beneath it.

/** In a layer, undefined takes a cell back. */
export type CellChanges = ReadonlyMap<number, unknown>;

/** The name of its block, and how many cells it holds. */
export type LayerName = [block: string, count: number];

const TAKEN_BACK = -1;
/** A column with more values than this has few that repeat, and looking for them costs more than it saves. */
const SHARED_VALUES = 4096;

/** Cells in ascending order of their index. Equal values are mostly held once. */
export class Layer {
  constructor(
    readonly indexes: Int32Array,
    private readonly picks: Int32Array,
    private readonly values: readonly unknown[],
  ) {}

  static parse(text: string): Layer {
    const [steps, picks, values]: [number[], number[], unknown[]] = JSON.parse(text);
    const indexes = new Int32Array(steps);
    for (let at = 1; at < indexes.length; at++) indexes[at] = (indexes[at] as number) + (indexes[at - 1] as number);
    return new Layer(indexes, new Int32Array(picks), values);
  }

  static of(changes: CellChanges): Layer {
    const builder = new LayerBuilder();
    for (const index of Int32Array.from(changes.keys()).sort()) builder.add(index, changes.get(index));
    return builder.build();
  }

  get count(): number {
    return this.indexes.length;
  }

  valueAt(position: number): unknown {
    const pick = this.picks[position] as number;
    return pick === TAKEN_BACK ? undefined : this.values[pick];
  }

  forEach(visit: (value: unknown, index: number) => void): void {
    for (let at = 0; at < this.count; at++) visit(this.valueAt(at), this.indexes[at] as number);
  }

  /** The steps between indexes mostly repeat, and so pack well. */
  toString(): string {
    const steps = this.indexes.map((index, at) => index - (at ? (this.indexes[at - 1] as number) : 0));
    return `[[${steps}],[${this.picks}],${JSON.stringify(this.values)}]`;
  }
}

/** Takes cells in ascending order of their index. */
export class LayerBuilder {
  private indexes: Int32Array = new Int32Array(4);
  private picks: Int32Array = new Int32Array(4);
  private count = 0;
  private readonly values: unknown[] = [];
  private readonly pickOf = new Map<unknown, number>();

  add(index: number, value: unknown): void {
    if (this.count === this.indexes.length) [this.indexes, this.picks] = [doubled(this.indexes), doubled(this.picks)];
    let pick = value === undefined ? TAKEN_BACK : this.pickOf.get(value);
    if (pick === undefined) {
      pick = this.values.push(value) - 1;
      if (pick < SHARED_VALUES) this.pickOf.set(value, pick);
    }
    this.indexes[this.count] = index;
    this.picks[this.count++] = pick;
  }

  build(): Layer {
    return new Layer(this.indexes.subarray(0, this.count), this.picks.subarray(0, this.count), this.values);
  }
}

function doubled(numbers: Int32Array): Int32Array {
  const larger = new Int32Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}

/** With nothing beneath the two, a cell that is taken back need not be listed. */
function mergedLayers(lower: Layer, upper: Layer, isLowest: boolean): Layer {
  const builder = new LayerBuilder();
  for (let [i, j] = [0, 0]; i < lower.count || j < upper.count; ) {
    const [below = Infinity, above = Infinity] = [lower.indexes[i], upper.indexes[j]];
    const value = above <= below ? upper.valueAt(j++) : lower.valueAt(i);
    if (below <= above) i++;
    if (value !== undefined || !isLowest) builder.add(Math.min(below, above), value);
  }
  return builder.build();
}

export interface LayerStore {
  read(block: string): Promise<Layer>;
  write(layer: Layer): string | Promise<string>;
}

/**
 * Lays a layer on a column. It takes in those beneath it that are not twice its size, so a column has few layers, and a cell
 * is written again only a few times however many commits follow.
 */
export async function withLayer(layers: readonly LayerName[], layer: Layer, store: LayerStore): Promise<LayerName[]> {
  const kept = [...layers];
  let top = layer;
  while (kept.length && (kept.at(-1) as LayerName)[1] < 2 * top.count)
    top = mergedLayers(await store.read((kept.pop() as LayerName)[0]), top, !kept.length);
  return top.count ? [...kept, [await store.write(top), top.count]] : kept;
}
