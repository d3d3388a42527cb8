// Many bodies as bytes, each mesh once. First come doubles: the counts of meshes and of pieces, two sizes for each
// mesh, and a row for each piece. Then come each mesh's positions and indices.

import { append } from "../../base/index.js";
import type { Body, Matrix, Mesh } from "./body.js";

/** An ordinal, a mesh, a colour and a matrix. */
const PIECE_NUMBERS = 15;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Given the bodies by their entities' ordinals. */
export function packBodies(bodies: ReadonlyMap<number, Body>): Buffer {
  const meshes = new Map<Mesh, number>();
  const rows: number[] = [];
  for (const [ordinal, body] of bodies) {
    for (const { mesh, colour, matrix } of body) {
      if (!meshes.has(mesh)) meshes.set(mesh, meshes.size);
      rows.push(ordinal, meshes.get(mesh) as number, colour, ...matrix);
    }
  }
  const arrays = [...meshes.keys()].flatMap(({ positions, indices }) => [positions, indices]);
  const head = [meshes.size, rows.length / PIECE_NUMBERS].concat(
    arrays.map(({ length }) => length),
    rows,
  );
  return Buffer.concat([new Float64Array(head), ...arrays].map(bytesOf));
}

export function unpackBodies(bytes: Uint8Array): Map<number, Body> {
  // A copy of its own starts where doubles can be read.
  const { buffer } = new Uint8Array(bytes);
  const [meshCount = 0, pieceCount = 0] = new Float64Array(buffer, 0, 2);
  const sizes = new Float64Array(buffer, 16, 2 * meshCount);
  const rows = new Float64Array(buffer, 16 + sizes.byteLength, pieceCount * PIECE_NUMBERS);
  let offset = rows.byteOffset + rows.byteLength;
  const meshes = Array.from({ length: meshCount }, (_, index): Mesh => {
    const positions = new Float32Array(buffer, offset, sizes[2 * index]);
    const indices = new Uint32Array(buffer, offset + positions.byteLength, sizes[2 * index + 1]);
    offset += positions.byteLength + indices.byteLength;
    return { positions, indices };
  });
  const bodies = new Map<number, Body>();
  for (let at = 0; at < rows.length; at += PIECE_NUMBERS) {
    const [ordinal = 0, mesh = 0, colour = 0, ...matrix] = rows.subarray(at, at + PIECE_NUMBERS);
    append(bodies, ordinal, { mesh: meshes[mesh] as Mesh, colour, matrix: matrix as Matrix });
  }
  return bodies;
}
