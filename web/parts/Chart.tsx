import { useEffect, useRef } from "react";
import UPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { rounded } from "../words";

export interface Point {
  time: string;
  value: number | null;
}

const HEIGHT = 260;

export function Chart({ label, unit, points }: { label: string; unit?: string; points: readonly Point[] }) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = frame.current;
    if (!element) return;
    // A canvas cannot use the page's variables, so the frame carries the three colours.
    const colour = (property: "color" | "outlineColor" | "borderTopColor") => () => getComputedStyle(element)[property];
    const axis = {
      stroke: colour("color"),
      grid: { stroke: colour("borderTopColor"), width: 1 },
      ticks: { show: false },
    };
    const plot = new UPlot(
      {
        width: element.clientWidth,
        height: HEIGHT,
        padding: [12, 32, 0, 0],
        axes: [axis, { ...axis, size: 64 }],
        series: [
          { label: "Time" },
          {
            label: unit ? `${label} (${unit})` : label,
            stroke: colour("outlineColor"),
            width: 2,
            value: (_, value) => (value === null ? "–" : rounded(value)),
          },
        ],
      },
      [points.map(({ time }) => Date.parse(time) / 1000), points.map(({ value }) => value)],
      element,
    );
    const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    const theming = new MutationObserver(() => plot.redraw(false));
    resizing.observe(element);
    theming.observe(document.documentElement, { attributes: true });
    return () => {
      resizing.disconnect();
      theming.disconnect();
      plot.destroy();
    };
  }, [label, unit, points]);
  const values = points.flatMap(({ value }) => value ?? []);
  return (
    <div
      ref={frame}
      className="chart"
      role="img"
      aria-label={`Chart of ${label}: from ${rounded(Math.min(...values))} to ${rounded(Math.max(...values))} ${unit ?? ""}`}
    />
  );
}
