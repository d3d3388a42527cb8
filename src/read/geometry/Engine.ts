import { fstatSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import type { Color, IfcAPI, PlacedGeometry } from "web-ifc";
import { type Body, type Matrix, type Mesh, type Piece, worldPointsOf } from "../../model/index.js";
import { MeshLibrary } from "./MeshLibrary.js";
import { combined, undone } from "./placements.js";
import { weld } from "./weld.js";

/** It is 6 MB of code, so only a thread that meshes loads it. */
const loadWebIfc = () => createRequire(import.meta.url)("web-ifc") as typeof import("web-ifc");

const READ_BYTES = 4 * 2 ** 20;
const UNPAINTED = 0xc8c8c8ff;
const TRIANGLES = 0;

const channelOf = (value: number) => Math.round(255 * Math.min(1, Math.max(0, value || 0)));
const colourOf = ({ x, y, z, w }: Color) => [x, y, z, w].reduce((packed, value) => packed * 256 + channelOf(value), 0);

/** glTF takes only a matrix that turns, scales and shifts, so any other is worked into the mesh. */
function withoutShear(piece: Piece): Piece {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz, ...origin] = piece.matrix;
  const [x, y, z] = [Math.hypot(xx, xy, xz), Math.hypot(yx, yy, yz), Math.hypot(zx, zy, zz)];
  const cosines = [
    (xx * yx + xy * yy + xz * yz) / (x * y),
    (yx * zx + yy * zy + yz * zz) / (y * z),
    (zx * xx + zy * xy + zz * xz) / (z * x),
  ];
  if (cosines.every((cosine) => Math.abs(cosine) < 1e-6)) return piece;
  const positions = Float32Array.from(
    worldPointsOf({ ...piece, matrix: [xx, xy, xz, yx, yy, yz, zx, zy, zz, 0, 0, 0] }),
  );
  return { ...piece, mesh: { ...piece.mesh, positions }, matrix: [1, 0, 0, 0, 1, 0, 0, 0, 1, ...origin] };
}

/** web-ifc, with one file from `writeShapeFile` open. After it has thrown, it cannot be trusted with another body. */
export class Engine {
  private readonly library = new MeshLibrary();
  /** Each as it stands at the origin. */
  private readonly patterns = new Map<string, Body>();

  private constructor(
    private readonly api: IfcAPI,
    private readonly model: number,
    /** In the file's unit of length. The engine's own guess fails where a file lists several. */
    private readonly metres: number,
  ) {}

  static async open(fd: number, metres: number, memoryBytes: number): Promise<Engine> {
    const webIfc = loadWebIfc();
    const api = new webIfc.IfcAPI();
    await api.Init();
    api.SetLogLevel(webIfc.LogLevel.LOG_LEVEL_OFF);
    const { size } = fstatSync(fd);
    const buffer = Buffer.allocUnsafe(Math.min(size, READ_BYTES));
    const read = (offset: number, length: number) =>
      buffer.subarray(0, readSync(fd, buffer, 0, Math.min(length, buffer.length), offset));
    // Beyond its limit, the engine reads parts of the file again instead of holding them.
    const model = api.OpenModelFromCallback(read, {
      TAPE_SIZE: READ_BYTES,
      MEMORY_LIMIT: Math.min(memoryBytes / 2, 2 ** 31),
    });
    if (model < 0) throw new Error("The engine did not open the file.");
    return new Engine(api, model, metres);
  }

  /** Unlike a body's, this matrix comes z up. */
  placementOf(placement: number): Matrix | undefined {
    const given = this.api.GetWorldTransformMatrix(this.model, placement);
    const [xx = 0, xy = 0, xz = 0, , yx = 0, yy = 0, yz = 0, , zx = 0, zy = 0, zz = 0, , x = 0, y = 0, z = 0] = given;
    const { metres } = this;
    return given.every(Number.isFinite)
      ? [xx, xy, xz, yx, yy, yz, zx, zy, zz, x * metres, y * metres, z * metres]
      : undefined;
  }

  /** The engine would make a type's body anew for each occurrence. */
  patternedBodyOf(product: number, pattern: string, placement: Matrix): Body {
    const moved = (body: Body, by: Matrix) =>
      body.map(({ mesh, colour, matrix }) => ({ mesh, matrix: combined(by, matrix), colour }));
    const back = undone(placement);
    const known = this.patterns.get(pattern);
    if (known && back) return moved(known, placement);
    const body = this.bodyOf(product);
    if (back) this.patterns.set(pattern, moved(body, back));
    return body;
  }

  bodyOf(product: number, hasOpenings = false): Body {
    const body: Body = [];
    this.api.StreamMeshes(
      this.model,
      [product],
      ({ geometries }) => {
        for (let index = 0; index < geometries.size(); index++) {
          const piece = this.pieceOf(geometries.get(index), hasOpenings);
          if (piece) body.push(piece);
        }
      },
      false,
    );
    return body;
  }

  private pieceOf(placed: PlacedGeometry, hasOpenings: boolean): Piece | undefined {
    const { geometryExpressID: record, flatTransformation: given, geomType, hasColor, color } = placed;
    if (geomType !== TRIANGLES || !given.every(Number.isFinite)) return undefined;
    const mesh = this.library.meshOf(hasOpenings ? undefined : record, () => this.meshOf(record));
    // The engine's world is y up, where IFC's is z up.
    const matrix = [0, 4, 8, 12].flatMap((column) => {
      const [x = 0, y = 0, z = 0] = given.slice(column, column + 3);
      return [x * this.metres, -z * this.metres, y * this.metres];
    }) as Matrix;
    return mesh && withoutShear({ mesh, matrix, colour: hasColor ? colourOf(color) : UNPAINTED });
  }

  private meshOf(record: number): Mesh | undefined {
    const geometry = this.api.GetGeometry(this.model, record);
    const vertices = this.api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const corners = this.api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
    geometry.delete();
    return weld(vertices, corners);
  }
}
