import { Box3, PerspectiveCamera, Scene, Vector3, WebGLRenderer, WebGLRenderTarget } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { type Mark, type Marks, NO_MARKS } from "../marks";
import { Layer } from "./Layer";
import type { LayerKind } from "./loadLayers";
import type { Bodies } from "./mergeBodies";

export interface Pin extends Mark {
  id: string;
  /** From 0 to 1, across the picture and down it. */
  at: [number, number];
}

const UP = new Vector3(0, 0, 1);
const FROM_THE_SOUTH_WEST = new Vector3(-0.45, -1, 0.62).normalize();
/** The share of bodies at each end that a first look may leave out, such as a lone tree or a stray model. */
const STRAYS = 0.005;
const MAX_PINS = 60;

/** The models in 3D. It draws only when something has changed. The constructor throws where there is no WebGL. */
export class SceneView {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(35);
  private readonly controls: OrbitControls;
  private readonly size = new ResizeObserver(() => {
    if (!this.wasMoved && this.layers.length) this.fit();
    this.drawSoon();
  });
  private layers: Layer[] = [];
  private look = { marks: NO_MARKS, isGhosted: true };
  private pinned: { id: string; mark: Mark; centre: Vector3 }[] = [];
  private wasMoved = false;
  private frame = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly showPins: (pins: Pin[]) => void,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.camera.up.copy(UP);
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), { zoomToCursor: true });
    this.controls.addEventListener("change", () => this.drawSoon());
    this.controls.addEventListener("start", () => Object.assign(this, { wasMoved: true }));
    this.size.observe(canvas);
  }

  clear(): void {
    for (const layer of this.layers) layer.dispose();
    this.scene.clear();
    [this.layers, this.pinned, this.wasMoved] = [[], [], false];
    this.drawSoon();
  }

  close(): void {
    this.clear();
    cancelAnimationFrame(this.frame);
    this.size.disconnect();
    this.controls.dispose();
    this.renderer.dispose();
  }

  add(kind: LayerKind, bodies: Bodies): void {
    const last = this.layers.at(-1);
    const layer = new Layer(kind, bodies, last ? last.firstNumber + last.bodies.ids.length : 1);
    // All is drawn near zero, since a graphics card has too few digits for map coordinates.
    layer.mesh.position.fromArray(bodies.origin).sub(new Vector3(...(this.layers[0] ?? layer).bodies.origin));
    this.layers.push(layer);
    this.scene.add(layer.mesh);
    this.show(this.look.marks, this.look.isGhosted);
    if (!this.wasMoved) this.fit();
  }

  show(marks: Marks, isGhosted: boolean): void {
    this.look = { marks, isGhosted };
    for (const layer of this.layers) layer.show(marks, isGhosted);
    const pinned = this.layers.flatMap((layer) =>
      layer.bodies.ids.flatMap((id, index) => {
        const mark = marks.byId.get(id);
        return mark?.pin === undefined ? [] : { id, mark, centre: layer.centreOf(index) };
      }),
    );
    // The copies of a shared element have one mark between them.
    this.pinned = [...new Map(pinned.map((pin) => [pin.mark, pin])).values()].slice(0, MAX_PINS);
    this.drawSoon();
  }

  private extent(): Box3 {
    const fabric = this.layers.filter(({ kind }) => kind === "fabric");
    const hasBuilding = fabric.reduce((sum, { bodies }) => sum + bodies.ids.length, 0) > 10;
    const layers = hasBuilding ? fabric : this.layers;
    const [least, most] = [new Vector3(), new Vector3()];
    for (const axis of [0, 1, 2]) {
      const samples = layers.flatMap(({ bodies: { centres }, mesh }) => {
        const step = Math.ceil(centres.length / 3 / 5000);
        return Array.from(
          { length: Math.ceil(centres.length / 3 / step) },
          (_, index) => (centres[3 * step * index + axis] as number) + mesh.position.getComponent(axis),
        );
      });
      const rising = Float32Array.from(samples).sort();
      const skipped = Math.floor(rising.length * STRAYS);
      least.setComponent(axis, rising[skipped] ?? 0);
      most.setComponent(axis, rising.at(-1 - skipped) ?? 0);
    }
    return new Box3(least, most).expandByScalar(1);
  }

  fit(): void {
    const { camera, controls, canvas } = this;
    const extent = this.extent();
    const half = extent.getSize(new Vector3()).multiplyScalar(0.5);
    const across = UP.clone().cross(FROM_THE_SOUTH_WEST).normalize();
    const upward = FROM_THE_SOUTH_WEST.clone().cross(across);
    const slope = Math.tan((camera.fov * Math.PI) / 360);
    const corners = [-1, 1].flatMap((x) =>
      [-1, 1].flatMap((y) => [-1, 1].map((z) => new Vector3(x, y, z).multiply(half))),
    );
    // How far back the camera must stand to have each corner in sight.
    const distances = corners.map((corner) => {
      const aside = Math.max(
        Math.abs(corner.dot(upward)),
        (Math.abs(corner.dot(across)) * canvas.clientHeight) / canvas.clientWidth,
      );
      return corner.dot(FROM_THE_SOUTH_WEST) + aside / slope;
    });
    const distance = Math.max(...distances);
    extent.getCenter(controls.target);
    camera.position.copy(controls.target).addScaledVector(FROM_THE_SOUTH_WEST, distance);
    Object.assign(camera, { near: distance / 500, far: distance * 40 });
    controls.update();
  }

  /** Round what is looked at, by an angle, and nearer to it by a factor. */
  move(angle: number, factor = 1): void {
    const { camera, controls } = this;
    camera.position.sub(controls.target).applyAxisAngle(UP, angle).divideScalar(factor).add(controls.target);
    this.wasMoved = true;
    controls.update();
  }

  zoom(factor: number): void {
    this.move(0, factor);
  }

  private drawSoon(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const { renderer, camera, canvas } = this;
      renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
      camera.aspect = canvas.clientWidth / canvas.clientHeight;
      camera.updateProjectionMatrix();
      renderer.render(this.scene, camera);
      this.showPins(
        this.pinned.flatMap(({ id, mark, centre }): Pin[] => {
          const { x, y, z } = centre.clone().project(camera);
          return z < 1 ? [{ ...mark, id, at: [(1 + x) / 2, (1 - y) / 2] }] : [];
        }),
      );
    });
  }

  /** Draws one pixel with each body's number for its colour. Ghosts let it through. */
  idAt(x: number, y: number): string | undefined {
    const { renderer, camera, canvas, layers } = this;
    const [target, pixel] = [new WebGLRenderTarget(1, 1), new Uint8Array(4)];
    for (const layer of layers) layer.set({ picking: true });
    camera.setViewOffset(canvas.clientWidth, canvas.clientHeight, x, y, 1, 1);
    renderer.setRenderTarget(target);
    renderer.render(this.scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel);
    renderer.setRenderTarget(null);
    camera.clearViewOffset();
    target.dispose();
    for (const layer of layers) layer.set({ picking: false });
    const number = new DataView(pixel.buffer).getUint32(0, true) & 0xffffff;
    const layer = layers.findLast(({ firstNumber }) => firstNumber <= number);
    return layer?.bodies.ids[number - layer.firstNumber];
  }
}
