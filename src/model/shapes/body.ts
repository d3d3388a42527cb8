import type { Point } from "./box.js";

/** Triangles around an origin of their own. Equal meshes are one object. */
export interface Mesh {
  positions: Float32Array;
  indices: Uint32Array;
}

/** Where the x, y and z axes and the origin go, three numbers each. */
export type Matrix = [number, number, number, number, number, number, number, number, number, number, number, number];

export interface Piece {
  mesh: Mesh;
  /** In double precision, so that map coordinates stay exact. It never shears. */
  matrix: Matrix;
  /** 0xRRGGBBAA, in sRGB. */
  colour: number;
}

export type Body = Piece[];

/** x, y, z of each of a piece's vertices. */
export function worldPointsOf({ mesh: { positions }, matrix }: Pick<Piece, "mesh" | "matrix">): Float64Array {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz, ox, oy, oz] = matrix;
  const points = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at] as number;
    const y = positions[at + 1] as number;
    const z = positions[at + 2] as number;
    points[at] = xx * x + yx * y + zx * z + ox;
    points[at + 1] = xy * x + yy * y + zy * z + oy;
    points[at + 2] = xz * x + yz * y + zz * z + oz;
  }
  return points;
}

/** A piece where it stands. */
export interface Surface {
  points: Float64Array;
  indices: Uint32Array;
}

export const surfacesOf = (body: Body): Surface[] =>
  body.map((piece) => ({ points: worldPointsOf(piece), indices: piece.mesh.indices }));

export function pointAt({ points }: Surface, vertex: number): Point {
  return [points[3 * vertex] as number, points[3 * vertex + 1] as number, points[3 * vertex + 2] as number];
}

export type Triangle = [Point, Point, Point];

export function trianglesOf(surface: Surface): Triangle[] {
  const corner = (at: number) => pointAt(surface, surface.indices[at] as number);
  return Array.from({ length: surface.indices.length / 3 }, (_, n) => [
    corner(3 * n),
    corner(3 * n + 1),
    corner(3 * n + 2),
  ]);
}
