import polylabel from "polylabel";
import { groupBy, unique } from "../../base/index.js";
import { areaOfOutline, cornersOf, type Polygon, roundedTo } from "../../model/index.js";
import { PlanSheet } from "./PlanSheet.js";
import type { Plan, PlanFeature } from "./planOf.js";

interface Layer {
  name: string;
  holds(feature: PlanFeature): boolean;
  fill: string;
  stroke: string;
  lineMm: number;
}

const INK = "#2b3138";

/** From the bottom up. A feature goes in the last that holds it. */
const LAYERS: Layer[] = [
  { name: "space", holds: ({ role }) => role === "space", fill: "#f4f2ec", stroke: "#b9b4a7", lineMm: 0.1 },
  {
    name: "structure stair",
    holds: ({ role }) => role === "structure",
    fill: "#e6e3da",
    stroke: "#6d737a",
    lineMm: 0.15,
  },
  {
    name: "equipment furnishing",
    holds: ({ role }) => role === "equipment",
    fill: "#ffffff",
    stroke: "#8b9199",
    lineMm: 0.13,
  },
  {
    name: "structure wall",
    holds: ({ role, shape }) => role === "structure" && shape === "wall",
    fill: "#4a515a",
    stroke: INK,
    lineMm: 0.1,
  },
  {
    name: "structure doorway",
    holds: ({ role, shape }) => role === "structure" && shape === "doorway",
    fill: "#ffffff",
    stroke: INK,
    lineMm: 0.13,
  },
  { name: "equipment run", holds: ({ shape }) => shape === "run", fill: "#9cc3e6", stroke: "#2f74b5", lineMm: 0.13 },
  {
    name: "equipment services",
    holds: ({ shape }) => shape === "services" || shape === "proxy",
    fill: "#d6e8f7",
    stroke: "#1b5a96",
    lineMm: 0.18,
  },
];

/** On paper, in millimetres. */
const [LARGEST_LETTERS, SMALLEST_LETTERS] = [2.6, 0.6];
/** A letter is about this much of its height wide. */
const LETTER_WIDTH = 0.56;
const MAX_LABEL = 40;

/** XML cannot hold control characters or half a pair at all. */
const xmlText = (text: string) =>
  text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const shortened = (text: string) =>
  [...text].length > MAX_LABEL ? `${[...text].slice(0, MAX_LABEL - 1).join("")}…` : text;

function shapeOfFeature(sheet: PlanSheet, { id, name, longName, ifcClass, outline, role, shape }: PlanFeature): string {
  const start = `<path data-id="${xmlText(id)}" d="${sheet.pathOf(outline)}"`;
  // Walls, furniture and pipes are most of a plan, and their names tell a reader nothing.
  if (role === "structure" || shape === "run" || shape === "furnishing") return `${start}/>`;
  return `${start}><title>${xmlText(shortened([name, longName].filter(Boolean).join(" ") || ifcClass))}</title></path>`;
}

/** How wide a polygon is on the level line through a point, to the nearer side and as far again. */
function widthAt(polygon: Polygon, x: number, y: number): number {
  const reaches = polygon.map(cornersOf).flatMap((corners) =>
    corners.flatMap(([x0, y0], index) => {
      const [x1, y1] = corners.at(index - 1) ?? [x0, y0];
      return y0 > y === y1 > y ? [] : Math.abs(x0 + ((y - y0) / (y1 - y0)) * (x1 - x0) - x);
    }),
  );
  return 2 * Math.min(...reaches);
}

/** Number, name and area, where the room is widest; as many of them as fit. */
function labelOfRoom(sheet: PlanSheet, { name, longName, area, outline }: PlanFeature): string {
  const [polygon = []] = outline.toSorted((a, b) => areaOfOutline([b]) - areaOfOutline([a]));
  const pole = polylabel(polygon.map(cornersOf), 0.05);
  const [x = 0, y = 0] = pole;
  const all = [...unique([name, longName]).filter((text) => text?.trim()), area && `${area.toFixed(1)} m²`].flatMap(
    (text) => (text ? shortened(text) : []),
  );
  const sizeFor = (lines: string[]) =>
    Math.min(
      sheet.onPaper(LARGEST_LETTERS),
      (90 * widthAt(polygon, x, y)) / (LETTER_WIDTH * Math.max(...lines.map(({ length }) => length))),
      (150 * pole.distance) / lines.length,
    );
  const fitting =
    [all, all.slice(0, 2)].find((lines) => sizeFor(lines) >= sheet.onPaper(LARGEST_LETTERS / 2)) ?? all.slice(0, 1);
  const size = roundedTo(sizeFor(fitting), 10);
  if (!fitting.length || !(size >= sheet.onPaper(SMALLEST_LETTERS))) return "";
  const [left, middle] = sheet.pointOf(x, y).map(Math.round) as [number, number];
  const lines = fitting.map((text, index) => {
    const baseline = Math.round(middle + size * (1.2 * index - 0.6 * fitting.length + 0.95));
    return `<tspan x="${left}" y="${baseline}"${index ? "" : ' font-weight="600"'}>${xmlText(text)}</tspan>`;
  });
  return `<text font-size="${size}">${lines.join("")}</text>`;
}

/** The storey's name, the scale, and a bar that stays true when the plan is resized. */
function footOf(sheet: PlanSheet, title: string): string {
  const baseline = sheet.height - sheet.margin;
  const metres = sheet.scale / 20;
  const [left, right] = [sheet.width - sheet.margin - 100 * metres, sheet.width - sheet.margin];
  const [tick, letters] = [sheet.onPaper(1.2), sheet.onPaper(2.6)];
  return [
    `<g class="title" fill="${INK}" font-size="${letters}">`,
    `<text x="${sheet.margin}" y="${baseline}"><tspan font-size="${sheet.onPaper(4.5)}" font-weight="600">${xmlText(shortened(title))}</tspan><tspan dx="${letters}">1:${sheet.scale}</tspan></text>`,
    `<path d="M${left} ${baseline - tick}v${tick}H${right}v-${tick}" fill="none" stroke="${INK}" stroke-width="${sheet.onPaper(0.25)}"/>`,
    `<text x="${(left + right) / 2}" y="${baseline - tick}" text-anchor="middle">${metres} m</text></g>`,
  ].join("");
}

/** Colours are attributes of the layers, so any style rule on a `data-id` overrides them. */
export function svgOf({ title, features }: Plan): string {
  const sheet = new PlanSheet(features);
  const byLayer = groupBy(features, (feature) => LAYERS.findLast((layer) => layer.holds(feature)));
  const layers = LAYERS.map((layer) => {
    // The larger go first, so that none hides a smaller one.
    const sized = (byLayer.get(layer) ?? []).map(
      (feature) => [areaOfOutline(feature.outline), shapeOfFeature(sheet, feature)] as const,
    );
    const shapes = sized.sort(([a], [b]) => b - a).map(([, shape]) => shape);
    return `<g class="${layer.name}" fill="${layer.fill}" stroke="${layer.stroke}" stroke-width="${sheet.onPaper(layer.lineMm)}">\n${shapes.join("\n")}\n</g>`;
  });
  const labels = features.filter(({ role }) => role === "space").map((feature) => labelOfRoom(sheet, feature));
  const size = `width="${sheet.millimetresOf(sheet.width)}mm" height="${sheet.millimetresOf(sheet.height)}mm" viewBox="0 0 ${sheet.width} ${sheet.height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" fill-rule="evenodd">`,
    `<title>${xmlText(title)}</title>`,
    ...layers,
    `<g class="label" fill="${INK}" text-anchor="middle" pointer-events="none" paint-order="stroke" stroke="#f4f2ec" stroke-width="${sheet.onPaper(0.4)}">\n${labels.join("\n")}\n</g>`,
    footOf(sheet, title),
    "</svg>\n",
  ].join("\n");
}
