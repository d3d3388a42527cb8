import type { Mesh } from "../../model/index.js";

/** The engine gives each vertex as a position and a normal. */
const STRIDE = 6;

/** One vertex for each position, and no triangle without area. Undefined if nothing is left, or a number is not finite. */
export function weld(vertices: Float32Array, corners: Uint32Array): Mesh | undefined {
  const count = vertices.length / STRIDE;
  const bits = new Int32Array(vertices.buffer, vertices.byteOffset, vertices.length);
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
  /** Each slot holds a welded vertex, plus one. */
  const table = new Int32Array(mask + 1);
  const positions = new Float32Array(3 * count);
  const kept = new Int32Array(positions.buffer);
  const welded = new Int32Array(count);
  let used = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    const x = bits[STRIDE * vertex] as number;
    const y = bits[STRIDE * vertex + 1] as number;
    const z = bits[STRIDE * vertex + 2] as number;
    const hash = Math.imul(
      Math.imul(Math.imul(x ^ (x >>> 16), 0x9e3779b1) ^ y ^ (y >>> 16), 0x85ebca6b) ^ z ^ (z >>> 16),
      0xc2b2ae35,
    );
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (let at = 3 * (table[slot] as number) - 3; at >= 0; at = 3 * (table[slot] as number) - 3) {
      if (kept[at] === x && kept[at + 1] === y && kept[at + 2] === z) break;
      slot = (slot + 1) & mask;
    }
    if (!table[slot]) {
      kept[3 * used] = x;
      kept[3 * used + 1] = y;
      kept[3 * used + 2] = z;
      table[slot] = ++used;
    }
    welded[vertex] = (table[slot] as number) - 1;
  }
  const indices = new Uint32Array(corners.length);
  let length = 0;
  for (let at = 0; at + 2 < corners.length; at += 3) {
    const a = welded[corners[at] as number];
    const b = welded[corners[at + 1] as number];
    const c = welded[corners[at + 2] as number];
    if (a === undefined || b === undefined || c === undefined || a === b || b === c || c === a) continue;
    indices[length++] = a;
    indices[length++] = b;
    indices[length++] = c;
  }
  const mesh = { positions: positions.slice(0, 3 * used), indices: indices.slice(0, length) };
  return length && mesh.positions.every(Number.isFinite) ? mesh : undefined;
}
