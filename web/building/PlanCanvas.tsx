import { type PointerEvent, useEffect, useRef, useState } from "react";
import { classLabel, nameOf } from "../words";
import type { Sheet } from "./drawPlan";
import { PlanView } from "./PlanView";
import type { Shape } from "./planShapes";
import { ViewButtons } from "./ViewButtons";
import { pressKey } from "./viewKeys";

const [STEP, CLICK_WITHIN] = [60, 5];

const KEYS: Record<string, (view: PlanView) => void> = {
  ArrowLeft: (view) => view.pan(STEP, 0),
  ArrowRight: (view) => view.pan(-STEP, 0),
  ArrowUp: (view) => view.pan(0, STEP),
  ArrowDown: (view) => view.pan(0, -STEP),
};

function pointOf(frame: Element, { clientX, clientY }: { clientX: number; clientY: number }): [number, number] {
  const { left, top } = frame.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

interface Props extends Sheet {
  label: string;
  /** On a page that is all plan, the wheel zooms. Elsewhere it scrolls, unless Ctrl is held. */
  takesWheel?: boolean;
  onPick(shape: Shape): void;
}

export function PlanCanvas({ shapes, marks, chosenRoom, label, takesWheel, onPick }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [view, setView] = useState<PlanView>();
  const [hover, setHover] = useState<{ shape: Shape; at: [number, number] }>();
  const { current: gesture } = useRef({ fingers: new Map<number, [number, number]>(), travel: 0 });
  useEffect(() => {
    const opened = new PlanView(canvas.current as HTMLCanvasElement);
    const frame = canvas.current?.parentElement as HTMLElement;
    function wheel(event: WheelEvent) {
      if (!takesWheel && !event.ctrlKey) return;
      event.preventDefault();
      opened.zoom(Math.exp(-Math.max(-120, Math.min(120, event.deltaY)) / 300), ...pointOf(frame, event));
    }
    frame.addEventListener("wheel", wheel, { passive: false });
    setView(opened);
    return () => {
      frame.removeEventListener("wheel", wheel);
      opened.close();
    };
  }, [takesWheel]);
  useEffect(() => view?.show({ shapes, marks, chosenRoom }), [view, shapes, marks, chosenRoom]);

  function down(event: PointerEvent) {
    if (event.button) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    gesture.travel = gesture.fingers.size ? Infinity : 0;
    gesture.fingers.set(event.pointerId, pointOf(event.currentTarget, event));
    setHover(undefined);
  }
  function move(event: PointerEvent) {
    const [at, before] = [pointOf(event.currentTarget, event), gesture.fingers.get(event.pointerId)];
    if (!before) {
      const shape = view?.shapeAt(...at);
      return setHover(shape && { shape, at });
    }
    const [other] = [...gesture.fingers.values()].filter((finger) => finger !== before);
    const distance = (a: [number, number], b: [number, number]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    gesture.fingers.set(event.pointerId, at);
    gesture.travel += distance(at, before);
    if (other) view?.zoom(distance(at, other) / (distance(before, other) || 1), ...other);
    else view?.pan(at[0] - before[0], at[1] - before[1]);
  }
  function up(event: PointerEvent) {
    const isClick =
      gesture.fingers.delete(event.pointerId) && event.type === "pointerup" && gesture.travel < CLICK_WITHIN;
    const shape = isClick && view?.shapeAt(...pointOf(event.currentTarget, event));
    if (shape) onPick(shape);
  }
  return (
    <>
      <div
        className={`drawing ${hover ? "pointing" : ""}`}
        role="application"
        aria-label={`${label}. Arrow keys move it, plus and minus zoom, and 0 shows it all.`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is moved by keyboard.
        tabIndex={0}
        onPointerDown={down}
        onPointerMove={move}
        onPointerUp={up}
        onPointerCancel={up}
        onPointerLeave={() => setHover(undefined)}
        onKeyDown={(event) => pressKey(event, view, KEYS)}
      >
        <canvas ref={canvas} />
        {hover && (
          <p
            className="tip"
            style={{ left: `min(${hover.at[0] + 12}px, 100% - 13rem)`, top: `min(${hover.at[1] + 14}px, 100% - 4rem)` }}
          >
            {nameOf(hover.shape)}
            <small>{marks.byId.get(hover.shape.id)?.note ?? classLabel(hover.shape.ifcClass)}</small>
          </p>
        )}
      </div>
      <ViewButtons view={view} />
    </>
  );
}
