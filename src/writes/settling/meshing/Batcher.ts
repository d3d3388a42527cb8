import type { Body, BodyGroup, Mesh, ShapeFacts, ShapeRole } from "../../../model/index.js";
import { bodyGroupOf, packBodies } from "../../../model/index.js";
import type { Shape } from "../../../read/index.js";
import type { MeshBatch } from "./protocol.js";

/** A batch lies in memory whole, and a hang repeats the one that is under way. */
const [MAX_BYTES, MAX_FACTS] = [16 * 2 ** 20, 20_000];

/** Gathers shapes until they are worth sending. */
export class Batcher {
  private facts: ShapeFacts[] = [];
  private readonly bodies = new Map<BodyGroup, Map<number, Body>>();
  private readonly meshes = new Set<Mesh>();
  private bytes = 0;

  get isFull(): boolean {
    return this.bytes > MAX_BYTES || this.facts.length > MAX_FACTS;
  }

  add({ facts, body }: Shape, role: ShapeRole): void {
    this.facts.push(facts);
    if (!body) return;
    const group = bodyGroupOf(role);
    this.bodies.set(group, (this.bodies.get(group) ?? new Map()).set(facts.ordinal, body));
    for (const { mesh } of body) {
      this.bytes += 120 + (this.meshes.has(mesh) ? 0 : mesh.positions.byteLength + mesh.indices.byteLength);
      this.meshes.add(mesh);
    }
  }

  take(until: number): MeshBatch {
    const batch: MeshBatch = {
      facts: this.facts,
      packs: [...this.bodies].map(([group, bodies]) => [group, packBodies(bodies)]),
      until,
    };
    [this.facts, this.bytes] = [[], 0];
    this.bodies.clear();
    this.meshes.clear();
    return batch;
  }
}
