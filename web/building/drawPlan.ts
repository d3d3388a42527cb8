import { nameOf } from "../words";
import type { Mark, Marks } from "./marks";
import type { Shape } from "./planShapes";

/** A point of the plan is at `x + scale * its x` on the canvas. */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

export interface Sheet {
  shapes: readonly Shape[];
  marks: Marks;
  chosenRoom?: string;
}

const INKS = [
  "room",
  "stair",
  "wall",
  "opening",
  "run",
  "equipment",
  "line",
  "faded",
  "text",
  "muted",
  "paper",
  "chosen",
] as const;
type Inks = Record<(typeof INKS)[number], string>;
type Frame = [left: number, top: number, width: number, height: number];

const [PIN_RADIUS, DOT_RADIUS, LINE_HEIGHT, LABEL_WIDTH] = [10, 3.5, 14, 210];
const font = (weight: number) => `${weight} 11.5px Inter, system-ui, sans-serif`;

function inksOf(canvas: HTMLCanvasElement): Inks {
  const style = getComputedStyle(canvas);
  return Object.fromEntries(INKS.map((ink) => [ink, style.getPropertyValue(`--plan-${ink}`)])) as Inks;
}

const overlap = (a: Frame, b: Frame) =>
  a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];

/** Draws one picture of a plan. */
class Painter {
  private readonly inks: Inks;
  /** What labels must keep clear of. */
  private readonly taken: Frame[] = [];

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly sheet: Sheet,
  ) {
    this.inks = inksOf(context.canvas);
  }

  private anchorOf({ anchor: [x, y] }: Shape): [number, number] {
    return [this.camera.x + x * this.camera.scale, this.camera.y + y * this.camera.scale];
  }

  shape({ id, layer, path, bounds, anchor }: Shape, mark: Mark | undefined): void {
    const { context, inks, sheet, camera } = this;
    const isServices = layer === "run" || layer === "equipment";
    const isFaded = isServices && !mark && sheet.marks.byId.size > 0;
    context.globalAlpha = isFaded ? 0.5 : 1;
    context.fillStyle = isFaded ? inks.faded : layer === "room" || !mark ? inks[layer] : mark.colour;
    context.fill(path, "evenodd");
    const tint = layer === "room" && (mark?.colour ?? (id === sheet.chosenRoom && inks.chosen));
    if (tint) {
      Object.assign(context, { fillStyle: tint, globalAlpha: mark ? 0.42 : 0.18 });
      context.fill(path, "evenodd");
      context.globalAlpha = 1;
    }
    const isChosen = id === sheet.chosenRoom;
    context.strokeStyle = isChosen
      ? inks.chosen
      : layer === "room"
        ? inks.faded
        : (mark?.colour ?? (isFaded ? inks.faded : layer === "run" ? inks.run : inks.line));
    context.lineWidth = (isChosen ? 5 : mark && layer !== "room" ? 1.6 : 0.7) / camera.scale;
    if (layer !== "wall" || mark) context.stroke(path);
    if (
      mark &&
      layer === "equipment" &&
      Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]) * camera.scale < 2 * DOT_RADIUS
    ) {
      context.beginPath();
      context.arc(...anchor, DOT_RADIUS / camera.scale, 0, 2 * Math.PI);
      context.fill();
    }
  }

  private write(text: string, x: number, y: number, colour: string): void {
    const { context } = this;
    Object.assign(context, { fillStyle: colour, strokeStyle: this.inks.room, lineWidth: 2.5, globalAlpha: 0.75 });
    context.strokeText(text, x, y);
    context.globalAlpha = 1;
    context.fillText(text, x, y);
  }

  /** As many of its number, its name and its value as fit. */
  roomLabel(room: Shape, mark: Mark | undefined): void {
    const { context, camera, inks } = this;
    const [width, height] = [
      (room.bounds[2] - room.bounds[0]) * camera.scale - 4,
      (room.bounds[3] - room.bounds[1]) * camera.scale,
    ];
    if (width < 16 || height < LINE_HEIGHT) return;
    context.font = font(600);
    const fits = (text: string | null | undefined): text is string =>
      Boolean(text) && context.measureText(text ?? "").width <= width;
    const lines = [...new Set([room.name, room.longName, mark?.note])]
      .filter(fits)
      .slice(0, Math.floor(height / LINE_HEIGHT));
    const [x, y] = this.anchorOf(room);
    if (this.taken.some((frame) => overlap(frame, [x - 20, y - LINE_HEIGHT, 40, 2 * LINE_HEIGHT]))) return;
    for (const [index, line] of lines.entries()) {
      const isName = line === room.longName && index > 0;
      context.font = font(isName ? 400 : 600);
      this.write(line, x, y + (index - (lines.length - 1) / 2) * LINE_HEIGHT, isName && !mark ? inks.muted : inks.text);
    }
  }

  pin(shape: Shape, { colour, pin = "" }: Mark): void {
    const { context } = this;
    const [x, y] = this.anchorOf(shape);
    Object.assign(context, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 2, font: font(700) });
    context.beginPath();
    context.arc(x, y, PIN_RADIUS, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
    context.fillStyle = "#fff";
    context.fillText(pin, x, y + 0.5);
    this.taken.push([x - PIN_RADIUS, y - PIN_RADIUS, 2 * PIN_RADIUS, 2 * PIN_RADIUS]);
  }

  /** Breaks a text between its words, or inside one that is too long by itself. */
  private linesOf(text: string, width: number): string[] {
    const fits = (line: string) => this.context.measureText(line).width <= width;
    const lines = [""];
    for (const piece of text.split(/(?<= )/).flatMap((word) => (fits(word) ? word : [...word]))) {
      const last = lines.pop() as string;
      lines.push(...(fits(last + piece) ? [last + piece] : [last, piece]));
    }
    return lines.map((line) => line.trim());
  }

  /** Finds the nearest free place above or below a pin, and draws the line to it. Gives what draws the label there, whole. */
  placeLabel(shape: Shape, { colour, note = nameOf(shape) }: Mark): (() => void) | undefined {
    const { context } = this;
    const { clientWidth, clientHeight } = context.canvas;
    context.font = font(600);
    const lines = this.linesOf(note, Math.min(LABEL_WIDTH, clientWidth - 16));
    const width = Math.max(...lines.map((line) => context.measureText(line).width)) + 12;
    const [[x, y], height] = [this.anchorOf(shape), lines.length * LINE_HEIGHT + 5];
    const left = (shift: number) => Math.max(2, Math.min(clientWidth - width - 2, x - width / 2 + shift));
    const tops = Array.from({ length: 8 }, (_, row) => 14 + 23 * row).flatMap((gap) => [y + gap, y - gap - height]);
    const frame = tops
      .filter((top) => top >= 0 && top + height <= clientHeight)
      .flatMap((top) => [0, 0.45, -0.45].map((aside): Frame => [left(aside * width), top, width, height]))
      .find((each) => !this.taken.some((other) => overlap(each, other)));
    if (!frame) return undefined;
    this.taken.push(frame);
    Object.assign(context, { strokeStyle: colour, lineWidth: 1.3 });
    context.beginPath();
    context.moveTo(x, y + Math.sign(frame[1] - y) * PIN_RADIUS);
    context.lineTo(x, frame[1] > y ? frame[1] : frame[1] + height);
    context.stroke();
    return () => {
      Object.assign(context, { strokeStyle: colour, fillStyle: this.inks.paper });
      context.beginPath();
      context.roundRect(...frame, 4);
      context.fill();
      context.stroke();
      context.fillStyle = this.inks.text;
      for (const [index, line] of lines.entries())
        context.fillText(line, frame[0] + width / 2, frame[1] + 3 + (index + 0.5) * LINE_HEIGHT);
    };
  }

  /** Of 1, 2 or 5 metres, times a power of ten. */
  scaleBar(): void {
    const { context, camera, inks } = this;
    const power = 10 ** Math.floor(Math.log10(100 / camera.scale));
    const metres = ([5, 2].find((step) => step * power * camera.scale <= 100) ?? 1) * power;
    const y = context.canvas.clientHeight - 9;
    Object.assign(context, { fillStyle: inks.muted, font: font(400), textAlign: "left" });
    context.fillRect(14, y, metres * camera.scale, 1.5);
    context.fillText(`${Number(metres.toPrecision(1))} m`, 20 + metres * camera.scale, y);
  }
}

export function drawPlan(context: CanvasRenderingContext2D, camera: Camera, sheet: Sheet): void {
  const { canvas } = context;
  const { x, y, scale } = camera;
  const [width, height, density] = [
    canvas.clientWidth,
    canvas.clientHeight,
    Math.max(devicePixelRatio, canvas.closest(".paper") ? 3 : 1),
  ];
  Object.assign(canvas, { width: Math.round(width * density), height: Math.round(height * density) });
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  const painter = new Painter(context, camera, sheet);
  const inSight = sheet.shapes.filter(
    ({ bounds: [left, top, right, bottom] }) =>
      x + right * scale > 0 && x + left * scale < width && y + bottom * scale > 0 && y + top * scale < height,
  );
  const markOf = ({ id }: Shape) => sheet.marks.byId.get(id);
  const isOnTop = (shape: Shape) => shape.layer !== "room" && Boolean(markOf(shape));

  context.setTransform(density * scale, 0, 0, density * scale, density * x, density * y);
  for (const shape of [...inSight.filter((each) => !isOnTop(each)), ...inSight.filter(isOnTop)])
    painter.shape(shape, markOf(shape));
  context.setTransform(density, 0, 0, density, 0, 0);
  context.globalAlpha = 1;
  const pinned = inSight.filter((shape) => markOf(shape)?.pin !== undefined);
  for (const shape of pinned) painter.pin(shape, markOf(shape) as Mark);
  // All lines come first, so that none runs over a label.
  for (const draw of pinned.map((shape) => painter.placeLabel(shape, markOf(shape) as Mark))) draw?.();
  for (const shape of inSight) if (shape.layer === "room") painter.roomLabel(shape, markOf(shape));
  painter.scaleBar();
}
