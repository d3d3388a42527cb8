import { useEffect, useMemo, useRef, useState } from "react";
import { Button } from "react-aria-components";
import { Link } from "wouter";
import type { Drawing, Role } from "./drawing";
import { type Layout, layOut, shortened } from "./layOut";

const CAPTIONS: Partial<Record<Role, string>> = {
  shut: "✕ SHUT",
  switchOff: "✕ SWITCH OFF",
  enclosed: "ISOLATED",
  affected: "NO SERVICE",
};
/** Below this, names cannot be read, so the picture scrolls instead. */
const LEAST_SCALE = 0.7;

function BoxShape({ box: { x, y, width, height, title, detail, href, role } }: { box: Layout["boxes"][number] }) {
  if (role === "junction")
    return (
      <circle className="junction" cx={x} cy={y} r={6}>
        <title>{`Junction of ${title}`}</title>
      </circle>
    );
  const caption = CAPTIONS[role];
  return (
    <Link href={href ?? ""} className={`box ${role}`}>
      {shortened(title) !== title && <title>{title}</title>}
      <rect
        x={x - width / 2}
        y={y - height / 2}
        width={width}
        height={height}
        rx={role === "port" ? 19 : role === "shut" || role === "switchOff" ? 0 : 7}
      />
      <text x={x} y={y - 3} className="title">
        {shortened(title)}
      </text>
      <text x={x} y={y + 12} className="detail">
        {detail}
      </text>
      {caption && (
        <text x={x - width / 2} y={y - height / 2 - 4} className="caption">
          {caption}
        </text>
      )}
    </Link>
  );
}

export function Picture({ drawing, label, direction }: { drawing: Drawing; label: string; direction: "LR" | "TB" }) {
  const layout = useMemo(() => layOut(drawing, direction), [drawing, direction]);
  const frame = useRef<HTMLElement>(null);
  const [scale, setScale] = useState(1);
  useEffect(() => {
    setScale(Math.max(LEAST_SCALE, Math.min(1, (frame.current?.clientWidth ?? Infinity) / layout.width)));
    const timer = setTimeout(() => {
      const [outer, focus] = [
        frame.current?.getBoundingClientRect(),
        frame.current?.querySelector(".focus")?.getBoundingClientRect(),
      ];
      if (outer && focus)
        frame.current?.scrollBy(
          focus.x - outer.x - outer.width / 2 + focus.width / 2,
          focus.y - outer.y - outer.height / 2,
        );
    });
    return () => clearTimeout(timer);
  }, [layout]);
  return (
    <div className="picture">
      <div className="zoom">
        <Button className="button" aria-label="Zoom out" onPress={() => setScale(Math.max(0.15, scale / 1.3))}>
          −
        </Button>
        <Button className="button" aria-label="Zoom in" onPress={() => setScale(Math.min(2, scale * 1.3))}>
          +
        </Button>
      </div>
      <section ref={frame} className="scrolls" aria-label={label}>
        <svg
          width={layout.width * scale}
          height={layout.height * scale}
          viewBox={`${layout.left} ${layout.top} ${layout.width} ${layout.height}`}
        >
          <title>{label}</title>
          <marker id="arrow" viewBox="0 0 8 8" refX={7.5} refY={4} markerWidth={6} markerHeight={6} orient="auto">
            <path d="M0 0 8 4 0 8z" />
          </marker>
          {layout.lines.map(({ path, kind, label: text, middle }) => (
            <g key={path} className={`line ${kind}`}>
              <path d={path} markerEnd={kind === "flow" ? "url(#arrow)" : undefined} />
              {text && (
                <text x={middle.x} y={middle.y + 3}>
                  {text}
                </text>
              )}
            </g>
          ))}
          {layout.boxes.map((box) => (
            <BoxShape key={box.id} box={box} />
          ))}
        </svg>
      </section>
    </div>
  );
}
