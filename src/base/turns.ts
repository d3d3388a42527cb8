// One thread serves all requests. Work that goes on for long gives way here, and goes on a slice at a time.

const SLICE_MS = 10;

/** Those that wait, by whom they work for. The owners take turns. */
const lines = new Map<object, { waiting: (() => void)[]; next: number }>();
let sliceEnd: number | undefined;
let isServing = false;

/** Whether the thread has worked for a whole slice since it last looked at its sockets. */
export function isSliceOver(now: number): boolean {
  if (sliceEnd !== undefined) return now > sliceEnd;
  sliceEnd = now + SLICE_MS;
  setImmediate(() => {
    sliceEnd = undefined;
  });
  return false;
}

/** Tells one slice from the next. */
export const currentSlice = (): number | undefined => sliceEnd;

/** Calls back once the owner's work has gone as far as it can, so that all which it asks for on the way goes in one batch. */
export function whenIdle(owner: object, callback: () => void): void {
  const look = () => (lines.has(owner) ? setImmediate(look) : callback());
  // A tick that a promise asks for comes after all promises that are ready.
  void Promise.resolve().then(() => process.nextTick(look));
}

export function turnFor(owner: object): Promise<void> {
  const line = lines.get(owner) ?? { waiting: [], next: 0 };
  lines.set(owner, line);
  if (!isServing) void serveLines();
  return new Promise((resolve) => line.waiting.push(resolve));
}

async function serveLines(): Promise<void> {
  isServing = true;
  while (lines.size) {
    await new Promise(setImmediate);
    while (lines.size && !isSliceOver(performance.now())) {
      releaseNext();
      // A tick comes only once all that the released work set off has run.
      await new Promise(process.nextTick);
    }
  }
  isServing = false;
}

function releaseNext(): void {
  for (const [owner, line] of lines) {
    lines.delete(owner);
    line.waiting[line.next++]?.();
    if (line.next < line.waiting.length) lines.set(owner, line);
    return;
  }
}

/** Is told how far some work has come, from 0 to 1. */
export type Progress = (fraction: number) => void;
