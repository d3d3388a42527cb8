interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

const PAGE_BYTES = 2 ** 16;
const { prototype } = (globalThis as unknown as { WebAssembly: { Memory: { prototype: Memory } } }).WebAssembly.Memory;
const { grow } = prototype;

/**
 * A thread's limits do not cover WebAssembly's memory, and web-ifc takes no limit for it. So for all of this thread,
 * growing past the cap is refused, which the engine takes for the end of memory.
 */
export function capEngineMemory(bytes: number): { wasReached: boolean } {
  const cap = { wasReached: false };
  prototype.grow = function (this: Memory, pages: number) {
    cap.wasReached = this.buffer.byteLength + pages * PAGE_BYTES > bytes;
    if (cap.wasReached) throw new RangeError("The cap on the engine's memory is reached.");
    return grow.call(this, pages);
  };
  return cap;
}
