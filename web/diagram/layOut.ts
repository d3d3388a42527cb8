import dagre from "@dagrejs/dagre";
import type { Box, Drawing, Line } from "./drawing";

interface Spot {
  x: number;
  y: number;
}

export interface Layout {
  left: number;
  top: number;
  width: number;
  height: number;
  boxes: (Box & Spot & { width: number; height: number })[];
  lines: (Line & { path: string; middle: Spot })[];
}

const MARGIN = 10;
const MAX_TITLE = 24;
/** Exporters put what tells two names apart at the end. */
export const shortened = (text: string): string =>
  text.length > MAX_TITLE ? `${text.slice(0, 13)}…${text.slice(-10)}` : text;

function sizeOf({ title, detail = "", role }: Box) {
  if (role === "junction") return { width: 12, height: 12 };
  return {
    width: Math.max(64, 7.6 * shortened(title).length + 22, 6 * detail.length + 22),
    height: role === "port" ? 38 : 44,
  };
}

/** A smooth curve that passes near each bend. */
function curveThrough([first, ...rest]: Spot[]): string {
  const steps = rest.map((point, i) => {
    const next = rest[i + 1];
    return next
      ? `Q${point.x},${point.y} ${(point.x + next.x) / 2},${(point.y + next.y) / 2}`
      : `L${point.x},${point.y}`;
  });
  return `M${first?.x},${first?.y}${steps.join("")}`;
}

export function layOut({ boxes, lines }: Drawing, direction: "LR" | "TB"): Layout {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({
    rankdir: direction,
    nodesep: 18,
    edgesep: 14,
    ranksep: direction === "LR" ? 44 : 30,
    marginx: 20,
    marginy: 24,
  });
  for (const box of boxes) graph.setNode(box.id, sizeOf(box));
  for (const [i, { from, to, label }] of lines.entries())
    graph.setEdge(from, to, label ? { width: 50, height: 12, labelpos: "c" } : {}, String(i));
  dagre.layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  // The size that dagre gives holds the boxes, but not every line that runs round them.
  const bends: Spot[] = graph.edges().flatMap((edge) => graph.edge(edge).points);
  const left = bends.reduce((least, { x }) => Math.min(least, x - MARGIN), 0);
  const top = bends.reduce((least, { y }) => Math.min(least, y - MARGIN), 0);
  return {
    left,
    top,
    width: bends.reduce((most, { x }) => Math.max(most, x + MARGIN), width) - left,
    height: bends.reduce((most, { y }) => Math.max(most, y + MARGIN), height) - top,
    boxes: boxes.map((box) => ({ ...box, ...sizeOf(box), x: graph.node(box.id).x, y: graph.node(box.id).y })),
    lines: lines.map((line, i) => {
      const { points, x = 0, y = 0 } = graph.edge(line.from, line.to, String(i));
      return { ...line, path: curveThrough(points), middle: { x, y } };
    }),
  };
}
