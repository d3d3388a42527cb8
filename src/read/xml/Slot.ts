import { batchesOf, groupBy } from "../../base/index.js";
import { NO_VALUE, stepList } from "../step/index.js";
import { listSizesOf, speltValue } from "./xmlValues.js";

/** The value of one attribute, or of one wrapper in it, as its parts come in. */
export class Slot {
  text = "";
  private readonly items: string[] = [];
  /** For each item of a list of lists that gives its `pos`: its row. */
  private readonly rows: number[] = [];

  constructor(
    readonly type: string,
    readonly listSizes: number[],
    /** The length of each row, where the element states it. */
    private readonly rowLength = 0,
  ) {}

  get isEmpty(): boolean {
    return !this.items.length;
  }

  add(spelt: string, position = ""): void {
    this.items.push(spelt);
    if (position.includes(" ")) this.rows.push(Number.parseInt(position, 10));
  }

  /** `refuse` is told of each text that is no value of the type. */
  spelt(refuse: (text: string) => undefined): string {
    const read = (text: string) => speltValue(this.type, text) ?? refuse(text) ?? NO_VALUE;
    // A wrapper holds the whole of a type that is itself a list.
    const isWrapped = this.listSizes.length === 1 && this.items[0]?.startsWith("(");
    if (!this.listSizes.length || isWrapped) return this.items[0] ?? read(this.text);
    const items = this.isEmpty ? (this.text.match(/\S+/g) ?? []).map(read) : this.items;
    if (!items.length && listSizesOf(this.type).length) return NO_VALUE;
    return stepList(this.listSizes.length > 1 && !items[0]?.startsWith("(") ? this.inRows(items).map(stepList) : items);
  }

  /** ifcXML writes a list of lists flat. */
  private inRows(items: string[]): string[][] {
    if (this.rows.length === items.length)
      return [...groupBy([...items.keys()], (index) => this.rows[index]).values()].map((row) =>
        row.map((index) => items[index] as string),
      );
    return [...batchesOf(items, this.listSizes[1] || this.rowLength || items.length)];
  }
}
