import { BufferAttribute, BufferGeometry, DataTexture, DoubleSide, Mesh, ShaderMaterial, Vector3 } from "three";
import type { Marks } from "../marks";
import type { LayerKind } from "./loadLayers";
import type { Bodies } from "./mergeBodies";

/** Each body's mark is one pixel of a texture this wide, so marking touches no mesh. */
const ROW = 1024;

const vertexShader = `
  attribute float owner;
  attribute vec3 ownColour;
  uniform sampler2D marks;
  uniform float firstNumber;
  varying vec3 place, colour;
  flat varying vec3 number;
  varying float marked;
  void main() {
    vec4 mark = texelFetch(marks, ivec2(int(owner) % ${ROW}, int(owner) / ${ROW}), 0);
    int whole = int(firstNumber + owner);
    number = vec3(whole & 255, (whole >> 8) & 255, whole >> 16) / 255.0;
    marked = mark.a;
    colour = mix(ownColour, mark.rgb, mark.a);
    place = position;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

const fragmentShader = `
  uniform float plainOpacity, markedOpacity, greying;
  uniform bool picking;
  varying vec3 place, colour;
  flat varying vec3 number;
  varying float marked;
  void main() {
    float opacity = marked > 0.5 ? markedOpacity : plainOpacity;
    if (opacity == 0.0 || (picking && opacity < 0.5)) discard;
    vec3 facing = normalize(cross(dFdx(place), dFdy(place)));
    float light = 0.55 + 0.45 * abs(dot(facing, normalize(vec3(0.25, 0.55, 0.8))));
    vec3 shown = mix(colour, vec3(0.68, 0.71, 0.74), marked > 0.5 ? 0.0 : greying);
    gl_FragColor = picking ? vec4(number, 1.0) : vec4(shown * light, opacity);
  }`;

/** One model's fabric, equipment or rooms, as one mesh. */
export class Layer {
  readonly mesh: Mesh<BufferGeometry, ShaderMaterial>;
  private readonly pixels: Uint8Array;
  private readonly texture: DataTexture;

  /** Its bodies are numbered from `firstNumber`, to be told apart when picked. */
  constructor(
    readonly kind: LayerKind,
    readonly bodies: Bodies,
    readonly firstNumber: number,
  ) {
    const rows = Math.ceil(bodies.ids.length / ROW);
    this.pixels = new Uint8Array(4 * ROW * rows);
    this.texture = new DataTexture(this.pixels, ROW, rows);
    const geometry = new BufferGeometry()
      .setAttribute("position", new BufferAttribute(bodies.positions, 3))
      .setAttribute("ownColour", new BufferAttribute(bodies.colours, 3, true))
      .setAttribute("owner", new BufferAttribute(bodies.owners, 1))
      .setIndex(new BufferAttribute(bodies.indices, 1));
    const values = { marks: this.texture, firstNumber, picking: false, plainOpacity: 1, markedOpacity: 1, greying: 0 };
    const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
    this.mesh = new Mesh(
      geometry,
      new ShaderMaterial({ uniforms, vertexShader, fragmentShader, side: DoubleSide, forceSinglePass: true }),
    );
    this.mesh.frustumCulled = false;
    // Equipment is drawn over the ghosts, or ten walls in front of it would wash its colour out.
    this.mesh.renderOrder = kind === "equipment" ? 1 : 0;
  }

  set(values: Record<string, number | boolean>): void {
    for (const [name, value] of Object.entries(values))
      Object.assign(this.mesh.material.uniforms[name] ?? {}, { value });
  }

  show({ byId }: Marks, isGhosted: boolean): void {
    this.pixels.fill(0);
    for (const [index, id] of this.bodies.ids.entries()) {
      const colour = byId.get(id)?.colour;
      if (colour)
        this.pixels.set([...[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)), 255], 4 * index);
    }
    this.texture.needsUpdate = true;
    const isGhost = this.kind === "fabric" && isGhosted;
    const plainOpacity = this.kind === "rooms" ? 0 : isGhost ? 0.07 : 1;
    this.set({
      plainOpacity,
      markedOpacity: this.kind === "rooms" ? 0.2 : 1,
      greying: isGhost ? 0.7 : byId.size ? 0.9 : 0,
    });
    Object.assign(this.mesh.material, {
      transparent: plainOpacity < 1 || this.kind === "equipment",
      depthWrite: plainOpacity === 1,
      needsUpdate: true,
    });
  }

  centreOf(index: number): Vector3 {
    return new Vector3().fromArray(this.bodies.centres, 3 * index).add(this.mesh.position);
  }

  dispose(): void {
    for (const held of [this.texture, this.mesh.geometry, this.mesh.material]) held.dispose();
  }
}
