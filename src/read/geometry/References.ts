import { once } from "../../base/index.js";

const PAGE_SIZE = 256;
const [UNSEEN, OPEN, SOUND] = [0, -1, -2];

function grown(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/**
 * Which record refers to which. Records are numbered anew from 1, in the order that they are first mentioned,
 * since a file's own numbers may be sparse or huge.
 */
export class References {
  private count = 0;
  private readonly pages = new Map<number, Int32Array>();
  /** By number: where its targets start, plus one; 0 until its record is seen. Each list ends with a 0. */
  private starts: Int32Array = new Int32Array(1024);
  private targets: Int32Array = new Int32Array(1024);
  private targetCount = 0;
  /** By number: a state, or the number of the record at fault. */
  private verdicts: Int32Array = new Int32Array(0);

  numberFor(instance: number): number {
    const pageNumber = Math.floor(instance / PAGE_SIZE);
    let page = this.pages.get(pageNumber);
    if (!page) {
      page = new Int32Array(PAGE_SIZE);
      this.pages.set(pageNumber, page);
    }
    const slot = instance - pageNumber * PAGE_SIZE;
    page[slot] ||= this.newNumber();
    return page[slot] as number;
  }

  newNumber(): number {
    this.starts = grown(this.starts, ++this.count + 1);
    return this.count;
  }

  /** The targets that are added from now on are this record's. False if it was seen before. */
  begin(number: number): boolean {
    if (this.starts[number]) return false;
    this.add(0);
    this.starts[number] = this.targetCount + 1;
    return true;
  }

  add(target: number): void {
    this.targets = grown(this.targets, this.targetCount + 2);
    this.targets[this.targetCount++] = target;
  }

  targetsOf(number: number): number[] {
    const start = (this.starts[number] ?? 0) - 1;
    return start < 0 ? [] : Array.from(this.targets.subarray(start, this.targets.indexOf(0, start)));
  }

  /** Why the engine must not be given a record: it would hang or crash on a loop, and make up what is missing. */
  faultBelow(root: number): string | undefined {
    const culprit = this.culpritBelow(root);
    if (culprit === undefined) return undefined;
    return `#${this.instanceOf(culprit)} ${this.starts[culprit] ? "is defined by way of itself" : "does not exist"}`;
  }

  /** Depth first, with a stack of its own: a chain of cuts may be thousands long. */
  private culpritBelow(root: number): number | undefined {
    this.verdicts = grown(this.verdicts, this.count + 1);
    const { starts, targets, verdicts } = this;
    const [path, places]: [number[], number[]] = [[], []];
    for (let next = root; ; ) {
      const verdict = verdicts[next] as number;
      const culprit = verdict > 0 ? verdict : verdict === OPEN || !starts[next] ? next : undefined;
      if (culprit !== undefined) {
        for (const number of path) verdicts[number] = culprit;
        return culprit;
      }
      if (verdict === UNSEEN) {
        verdicts[next] = OPEN;
        path.push(next);
        places.push((starts[next] as number) - 1);
      }
      while (path.length && !targets[places.at(-1) as number]) {
        verdicts[path.pop() as number] = SOUND;
        places.pop();
      }
      if (!path.length) return undefined;
      const place = places.pop() as number;
      places.push(place + 1);
      next = targets[place] as number;
    }
  }

  /** It is a search, so each is remembered: one missing point may spoil thousands of bodies. */
  private readonly instanceOf = once((number: number): number => {
    for (const [pageNumber, page] of this.pages)
      if (page.includes(number)) return pageNumber * PAGE_SIZE + page.indexOf(number);
    return number;
  });
}
