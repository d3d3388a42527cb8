const BLOCK_BYTES = 2 ** 20;
const PAGE_BITS = 12;
const PAGE_SIZE = 2 ** PAGE_BITS;
const PAGE_MASK = PAGE_SIZE - 1;
const PAGED_IDS = 2 ** 28;
const [KIND, LINE, BLOCK, START, END, FIELDS] = [0, 1, 2, 3, 4, 5];

/** What `find` gives for a number that no record has, and for a record that was not kept. */
export const [ABSENT, SKIPPED] = [-1, -2];

/**
 * The unparsed text of the records that are kept, and four bytes for every other one.
 * It makes no object for a record, and no string or Map that grows with the file.
 */
export class RecordTable {
  count = 0;
  highestId = 0;
  private fields = new Uint32Array(FIELDS * 1024);
  private ids = new Float64Array(1024);
  private readonly blocks: string[] = [];
  private block = Buffer.allocUnsafe(BLOCK_BYTES);
  private used = 0;
  /** Each slot holds the index plus one, so that a new page reads as ABSENT. */
  private readonly pages: (Int32Array | undefined)[] = new Array(PAGED_IDS / PAGE_SIZE).fill(undefined);
  private readonly outliers = Array.from({ length: 61 }, () => new Map<number, number>());

  find(id: number): number {
    if (id >= PAGED_IDS) return this.outliers[id % 61]?.get(id) ?? ABSENT;
    const page = this.pages[id >>> PAGE_BITS];
    return page === undefined ? ABSENT : (page[id & PAGE_MASK] as number) - 1;
  }

  skip(id: number): void {
    this.place(id, SKIPPED);
  }

  /** With `id` null, no reference leads to the record. */
  add(id: number | null, kind: number, line: number, bytes: Buffer, start: number, end: number): void {
    const length = end - start;
    if (this.used + length > this.block.length) {
      this.seal();
      this.block =
        length > BLOCK_BYTES || this.block.length > BLOCK_BYTES
          ? Buffer.allocUnsafe(Math.max(length, BLOCK_BYTES))
          : this.block;
    }
    const { block, used } = this;
    // A native copy costs more than a loop for a short record.
    if (length > 128) bytes.copy(block, used, start, end);
    else for (let i = 0; i < length; i++) block[used + i] = bytes[start + i] as number;
    if (this.count === this.ids.length) this.grow();
    const at = this.count * FIELDS;
    this.fields[at + KIND] = kind;
    this.fields[at + LINE] = line;
    this.fields[at + BLOCK] = this.blocks.length;
    this.fields[at + START] = used;
    this.fields[at + END] = used + length;
    this.ids[this.count] = id ?? Number.NaN;
    this.used += length;
    if (id !== null) this.place(id, this.count);
    this.count++;
  }

  /** Makes all that was added readable. */
  seal(): void {
    this.blocks.push(this.block.toString("latin1", 0, this.used));
    this.used = 0;
  }

  idOf(index: number): number {
    return this.ids[index] as number;
  }

  kindOf(index: number): number {
    return this.fields[index * FIELDS + KIND] as number;
  }

  lineOf(index: number): number {
    return this.fields[index * FIELDS + LINE] as number;
  }

  parse<T>(index: number, parser: { parse(text: string, start: number, end: number): T }): T {
    const { fields } = this;
    const at = index * FIELDS;
    return parser.parse(
      this.blocks[fields[at + BLOCK] as number] as string,
      fields[at + START] as number,
      fields[at + END] as number,
    );
  }

  private place(id: number, index: number): void {
    if (id > this.highestId) this.highestId = id;
    if (id >= PAGED_IDS) {
      this.outliers[id % 61]?.set(id, index);
      return;
    }
    const number = id >>> PAGE_BITS;
    this.pages[number] ??= new Int32Array(PAGE_SIZE);
    this.pages[number][id & PAGE_MASK] = index + 1;
  }

  private grow(): void {
    const [fields, ids] = [new Uint32Array(this.fields.length * 2), new Float64Array(this.ids.length * 2)];
    fields.set(this.fields);
    ids.set(this.ids);
    [this.fields, this.ids] = [fields, ids];
  }
}
