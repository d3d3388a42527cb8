import { once } from "../../base/index.js";
import type { Axes, Body, Mesh, Piece, Point } from "../../model/index.js";
import { boxOfPoints, bytesOf, roundedTo } from "../../model/index.js";

const [UNSIGNED_SHORT, UNSIGNED_INT, FLOAT] = [5123, 5125, 5126];
const [VERTEX_TARGET, INDEX_TARGET] = [34962, 34963];
/** Turns IFC's z up into glTF's y up. */
const Z_UP = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];

/** 65,535 is no index in glTF, but the sign to start a new strip. */
const hasShortIndices = ({ positions }: Mesh) => positions.length / 3 < 65_535;

export const paddedToWords = (length: number): number => Math.ceil(length / 4) * 4;

/** What a mesh adds to the binary chunk: its positions, and then its indices. */
export function bytesOfMesh(mesh: Mesh): Buffer {
  const indices = hasShortIndices(mesh) ? Uint16Array.from(mesh.indices) : mesh.indices;
  return Buffer.concat(
    [mesh.positions, indices].map(bytesOf),
    mesh.positions.byteLength + paddedToWords(indices.byteLength),
  );
}

/** glTF's colours are linear. */
const linear = (value: number) => roundedTo(value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4, 1e4);

/** The JSON of a glTF file. Meshes have no normals, so viewers shade each face flat. */
export class GltfDocument {
  byteLength = 0;
  private readonly nodes: object[] = [];
  private readonly entityNodes: number[] = [];
  private readonly meshes: object[] = [];
  private readonly materials: object[] = [];
  private readonly accessors: object[] = [];
  private readonly bufferViews: object[] = [];
  /** By the colour that each is drawn in. Weak, so that a pack's meshes are let go with the pack. */
  private readonly known = new WeakMap<Mesh, (colour: number) => number>();

  /** All nodes are placed from `origin`, which keeps their numbers small enough for a graphics card. */
  constructor(
    private readonly origin: Point,
    private readonly axesInProject: Axes,
  ) {}

  /** The binary chunk must hold each mesh once, in the order that they are first met here. */
  add(id: string, body: Body): void {
    const pieces = body.map((piece) => ({ name: id, mesh: this.meshOf(piece), matrix: this.matrixOf(piece) }));
    const [only] = pieces;
    const node =
      only && pieces.length === 1 ? only : { name: id, children: pieces.map((piece) => this.nodes.push(piece) - 1) };
    this.entityNodes.push(this.nodes.push(node) - 1);
  }

  private matrixOf({ matrix }: Piece): number[] {
    const axis = (at: number) => [...matrix.slice(at, at + 3).map((value) => Number(value.toPrecision(9)) + 0), 0];
    return [
      ...axis(0),
      ...axis(3),
      ...axis(6),
      ...this.origin.map((offset, index) => roundedTo((matrix[9 + index] as number) - offset, 1e6)),
      1,
    ];
  }

  private meshOf({ mesh, colour }: Piece): number {
    if (!this.known.has(mesh)) {
      const accessors = this.accessorsOf(mesh);
      this.known.set(
        mesh,
        once(
          (tint: number) => this.meshes.push({ primitives: [{ ...accessors, material: this.materialOf(tint) }] }) - 1,
        ),
      );
    }
    return this.known.get(mesh)?.(colour) as number;
  }

  private accessorsOf(mesh: Mesh) {
    const accessor = (byteLength: number, target: number, rest: object) => {
      const bufferView = this.bufferViews.push({ buffer: 0, byteOffset: this.byteLength, byteLength, target }) - 1;
      this.byteLength += paddedToWords(byteLength);
      return this.accessors.push({ bufferView, ...rest }) - 1;
    };
    const { positions, indices } = mesh;
    const box = boxOfPoints(positions);
    const [componentType, size] = hasShortIndices(mesh) ? [UNSIGNED_SHORT, 2] : [UNSIGNED_INT, 4];
    const corners = {
      componentType: FLOAT,
      type: "VEC3",
      count: positions.length / 3,
      min: box.slice(0, 3),
      max: box.slice(3),
    };
    return {
      attributes: { POSITION: accessor(positions.byteLength, VERTEX_TARGET, corners) },
      indices: accessor(indices.length * size, INDEX_TARGET, { componentType, type: "SCALAR", count: indices.length }),
    };
  }

  private readonly materialOf = once((colour: number) => {
    const [red = 0, green = 0, blue = 0, alpha = 1] = [24, 16, 8, 0].map((shift) => ((colour >>> shift) & 255) / 255);
    const baseColorFactor = [...[red, green, blue].map(linear), roundedTo(alpha, 100)];
    // Exporters turn faces either way.
    const material = {
      pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0, roughnessFactor: 0.8 },
      doubleSided: true,
    };
    return this.materials.push(alpha < 1 ? { ...material, alphaMode: "BLEND" } : material) - 1;
  });

  /** glTF allows no empty list. */
  toJSON(): object {
    const { meshes, materials, accessors, bufferViews, byteLength, origin, axesInProject } = this;
    const asset = { version: "2.0", generator: "Plenum", extras: { origin, axesInProject } };
    if (!this.nodes.length) return { asset, scene: 0, scenes: [{}] };
    const [x, y, z] = origin;
    const root = { translation: [x, z, 0 - y], rotation: Z_UP, children: this.entityNodes };
    const nodes = [...this.nodes, root];
    return {
      asset,
      scene: 0,
      scenes: [{ nodes: [nodes.length - 1] }],
      nodes,
      meshes,
      materials,
      accessors,
      bufferViews,
      buffers: [{ byteLength }],
    };
  }
}
