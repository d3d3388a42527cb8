import { type Camera, drawPlan, type Sheet } from "./drawPlan";
import { NO_MARKS } from "./marks";
import { type Bounds, boundsOf, extentOf, type Shape, shapeAt } from "./planShapes";

/** With more shapes than this, the last picture is moved, and drawn again only once the hand rests. */
const MAX_DRAWN_EACH_FRAME = 600;
const REST_MS = 120;
const [MARGIN, SLACK] = [22, 5];
/** In pixels for a metre. Under the first, rooms have no labels. */
const [READABLE, NEAREST] = [7, 600];

/** A plan on a canvas, and where it is looked at from. */
export class PlanView {
  private readonly context: CanvasRenderingContext2D;
  private readonly observers: (ResizeObserver | MutationObserver)[];
  private sheet: Sheet = { shapes: [], marks: NO_MARKS };
  private camera: Camera = { x: 0, y: 0, scale: 1 };
  private drawnFrom = this.camera;
  private wasMoved = false;
  private cancelDrawing = () => {};

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    const [size, theme] = [new ResizeObserver(() => this.refresh()), new MutationObserver(() => this.refresh())];
    size.observe(canvas);
    theme.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    this.observers = [size, theme];
  }

  close(): void {
    this.cancelDrawing();
    for (const observer of this.observers) observer.disconnect();
  }

  show(sheet: Sheet): void {
    this.sheet = sheet;
    this.refresh();
  }

  private refresh(): void {
    if (!this.sheet.shapes.length) return;
    if (!this.wasMoved) this.camera = this.firstLook();
    this.draw();
  }

  private draw(): void {
    this.cancelDrawing();
    drawPlan(this.context, this.camera, this.sheet);
    this.drawnFrom = this.camera;
    this.canvas.style.transform = "";
  }

  private cameraOn([left, top, right, bottom]: Bounds): Camera {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = Math.max(
      1e-4,
      Math.min(NEAREST / 4, (width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top)),
    );
    return { scale, x: width / 2 - (scale * (left + right)) / 2, y: height / 2 - (scale * (top + bottom)) / 2 };
  }

  /** The whole storey; or, where that would be too small to read, what is pinned or chosen. */
  private firstLook(): Camera {
    const { shapes, marks, chosenRoom } = this.sheet;
    const sought = shapes
      .filter(({ id }) => id === chosenRoom || marks.byId.get(id)?.pin !== undefined)
      .map(({ bounds }) => bounds);
    const whole = this.cameraOn(boundsOf([extentOf(shapes), ...sought]));
    if (whole.scale >= READABLE || !sought.length) return whole;
    const [left, top, right, bottom] = boundsOf(sought);
    return this.cameraOn([left - 10, top - 10, right + 10, bottom + 10]);
  }

  private moveTo(camera: Camera): void {
    [this.camera, this.wasMoved] = [camera, true];
    this.cancelDrawing();
    if (this.sheet.shapes.length <= MAX_DRAWN_EACH_FRAME) {
      const frame = requestAnimationFrame(() => this.draw());
      this.cancelDrawing = () => cancelAnimationFrame(frame);
      return;
    }
    const growth = camera.scale / this.drawnFrom.scale;
    this.canvas.style.transform = `translate(${camera.x - this.drawnFrom.x * growth}px, ${camera.y - this.drawnFrom.y * growth}px) scale(${growth})`;
    const timer = setTimeout(() => this.draw(), REST_MS);
    this.cancelDrawing = () => clearTimeout(timer);
  }

  pan(right: number, down: number): void {
    this.moveTo({ ...this.camera, x: this.camera.x + right, y: this.camera.y + down });
  }

  /** About a point of the canvas, which stays where it is. */
  zoom(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const { camera } = this;
    const scale = Math.min(NEAREST, Math.max(0.05, camera.scale * factor));
    const growth = scale / camera.scale;
    this.moveTo({ scale, x: x - (x - camera.x) * growth, y: y - (y - camera.y) * growth });
  }

  fit(): void {
    this.moveTo(this.cameraOn(extentOf(this.sheet.shapes)));
  }

  shapeAt(x: number, y: number): Shape | undefined {
    const { camera } = this;
    return shapeAt(
      this.context,
      this.sheet.shapes,
      [(x - camera.x) / camera.scale, (y - camera.y) / camera.scale],
      SLACK / camera.scale,
    );
  }
}
