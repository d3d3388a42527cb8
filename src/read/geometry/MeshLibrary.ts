import { bytesOf, type Mesh } from "../../model/index.js";

/** Then it starts afresh, which costs only some sharing. */
const MAX_BYTES = 64 * 2 ** 20;

function digestOf({ positions, indices }: Mesh): number {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  let digest = indices.length;
  for (let at = 0; at < bits.length; at++)
    digest = Math.imul(digest ^ (bits[at] as number), 0x9e3779b1) ^ (digest >>> 15);
  return digest;
}

const isSameMesh = (a: Mesh, b: Mesh) =>
  !Buffer.compare(bytesOf(a.positions), bytesOf(b.positions)) &&
  !Buffer.compare(bytesOf(a.indices), bytesOf(b.indices));

/** Makes equal meshes one object, also where a file writes each copy out. */
export class MeshLibrary {
  private readonly byRecord = new Map<number, Mesh | undefined>();
  private readonly byDigest = new Map<number, Mesh>();
  private bytes = 0;

  /** `record` is undefined for a mesh that is not that of its record alone, as with an opening cut out. */
  meshOf(record: number | undefined, make: () => Mesh | undefined): Mesh | undefined {
    if (record !== undefined && this.byRecord.has(record)) return this.byRecord.get(record);
    if (this.bytes > MAX_BYTES) {
      this.byRecord.clear();
      this.byDigest.clear();
      this.bytes = 0;
    }
    const made = make();
    const mesh = made && this.shared(made);
    if (record !== undefined) this.byRecord.set(record, mesh);
    return mesh;
  }

  private shared(mesh: Mesh): Mesh {
    const digest = digestOf(mesh);
    const known = this.byDigest.get(digest);
    if (known && isSameMesh(known, mesh)) return known;
    this.byDigest.set(digest, mesh);
    this.bytes += mesh.positions.byteLength + mesh.indices.byteLength;
    return mesh;
  }
}
