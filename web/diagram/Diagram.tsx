import { lazy, Suspense } from "react";
import { Loading } from "../parts/Panel";
import type { Drawing } from "./drawing";

// The layout engine is loaded only when something is drawn.
const Picture = lazy(async () => ({ default: (await import("./Picture")).Picture }));

const MEANINGS = { flow: "Flow", uncertain: "Link or direction not stated", part: "Part or port" };

export function Diagram({
  drawing,
  label,
  direction = "LR",
}: {
  drawing: Drawing;
  label: string;
  direction?: "LR" | "TB";
}) {
  const kinds = (["flow", "uncertain", "part"] as const).filter((kind) =>
    drawing.lines.some((line) => line.kind === kind),
  );
  return (
    <>
      <Suspense fallback={<Loading />}>
        <Picture drawing={drawing} label={label} direction={direction} />
      </Suspense>
      <ul className="legend">
        {kinds.map((kind) => (
          <li key={kind}>
            <i className={kind} />
            {MEANINGS[kind]}
          </li>
        ))}
        {drawing.boxes.some(({ role }) => role === "junction") && (
          <li>
            <i className="dot" />
            Pipes and fittings, folded
          </li>
        )}
      </ul>
    </>
  );
}
