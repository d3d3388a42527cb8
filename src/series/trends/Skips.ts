/** Something that was left out, with the first row where it was. */
export interface Skip {
  why: string;
  count: number;
  row: number;
  column?: string;
}

const MOST_KINDS = 200;

export class Skips {
  private readonly kinds = new Map<string, Skip>();

  add(why: string, row: number, column?: string, count = 1): void {
    const key = `${column} ${why}`;
    const known = this.kinds.get(key) ?? (this.kinds.size < MOST_KINDS ? undefined : this.kinds.get(""));
    if (known) known.count += count;
    else if (this.kinds.size < MOST_KINDS) this.kinds.set(key, { why, count, row, column });
    else this.kinds.set("", { why: "for further reasons", count, row });
  }

  get all(): Skip[] {
    return [...this.kinds.values()];
  }
}
