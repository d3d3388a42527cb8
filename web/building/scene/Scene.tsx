import { type KeyboardEvent, type PointerEvent, useEffect, useMemo, useRef, useState } from "react";
import { Link } from "wouter";
import { useAddress } from "../../address";
import { graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { EntityLink } from "../../parts/links";
import { Empty } from "../../parts/Panel";
import { detailOf } from "../../words";
import { COLOURS, type Marks } from "../marks";
import { ViewButtons } from "../ViewButtons";
import { pressKey } from "../viewKeys";
import { loadLayers } from "./loadLayers";
import { type Pin, SceneView } from "./SceneView";

const PICKED = graphql("query Picked($id: ID!) { element(id: $id) { ...Named space { ...Named } } }", [NAMED]);

const [TURN, CLICK_WITHIN] = [Math.PI / 12, 5];
const KEYS: Record<string, (view: SceneView) => void> = {
  ArrowLeft: (view) => view.move(TURN),
  ArrowRight: (view) => view.move(-TURN),
};

function Picked({ id }: { id: string }) {
  const element = useQuery(PICKED, { id }).data?.element;
  return (
    element && (
      <p className="tip picked">
        <EntityLink entity={element} />
        <small>{detailOf(element)}</small>
      </p>
    )
  );
}

export function Scene({ models, storey, marks }: { models: string[]; storey: string | undefined; marks: Marks }) {
  const { address, hrefWith } = useAddress();
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressedAt = useRef([0, 0]);
  const [view, setView] = useState<SceneView | "unavailable">();
  const [pins, setPins] = useState<Pin[]>([]);
  const [picked, setPicked] = useState<string>();
  const [load, setLoad] = useState<{ isDone?: boolean; problem?: string; kinds: string[] }>({ kinds: [] });
  const [wantsGhosts, setWantsGhosts] = useState<boolean>();
  const ready = view === "unavailable" ? undefined : view;
  const isGhosted = wantsGhosts ?? (!load.isDone || load.kinds.includes("equipment"));

  useEffect(() => {
    try {
      const opened = new SceneView(canvas.current as HTMLCanvasElement, setPins);
      setView(opened);
      return () => opened.close();
    } catch {
      setView("unavailable");
    }
  }, []);
  const modelList = models.join(" ");
  useEffect(() => {
    if (!ready) return;
    const [stop, kinds] = [new AbortController(), [] as string[]];
    async function addAll(to: SceneView) {
      for await (const [kind, bodies] of loadLayers(modelList.split(" "), storey, stop.signal)) {
        to.add(kind, bodies);
        kinds.push(kind);
      }
    }
    const end = (error?: Error) => stop.signal.aborted || setLoad({ isDone: true, problem: error?.message, kinds });
    ready.clear();
    setLoad({ kinds });
    addAll(ready).then(() => end(), end);
    return () => stop.abort();
  }, [ready, modelList, storey]);
  const shownMarks = useMemo(() => {
    const byId = new Map(marks.byId);
    for (const id of [address.room, picked]) if (id && !byId.has(id)) byId.set(id, { colour: COLOURS.focus });
    return { ...marks, byId };
  }, [marks, picked, address.room]);
  useEffect(() => ready?.show(shownMarks, isGhosted), [ready, shownMarks, isGhosted]);

  if (view === "unavailable")
    return (
      <Empty>
        This browser has no WebGL, so it cannot show 3D.{" "}
        <Link href={hrefWith({ show: null })}>See the plan instead</Link>
      </Empty>
    );
  function up({ clientX, clientY, currentTarget }: PointerEvent) {
    const [[x = 0, y = 0], { left, top }] = [pressedAt.current, currentTarget.getBoundingClientRect()];
    if (Math.hypot(clientX - x, clientY - y) < CLICK_WITHIN) setPicked(ready?.idAt(clientX - left, clientY - top));
  }
  function key(event: KeyboardEvent) {
    const { clientWidth, clientHeight } = event.currentTarget;
    const pickMiddle = (at: SceneView) => setPicked(at.idAt(clientWidth / 2, clientHeight / 2));
    pressKey(event, ready, { ...KEYS, Enter: pickMiddle });
  }
  return (
    <>
      <div
        className="drawing"
        role="application"
        aria-label="The building in 3D. Left and right turn it, plus and minus zoom, and Enter picks what is in the middle."
        aria-busy={!load.isDone}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is moved by keyboard.
        tabIndex={0}
        onPointerDown={({ clientX, clientY }) => Object.assign(pressedAt, { current: [clientX, clientY] })}
        onPointerUp={up}
        onKeyDown={key}
      >
        <canvas ref={canvas} />
        {pins.map(({ id, pin, note, colour, at: [x, y] }) => (
          <span
            key={id}
            className="pin"
            title={note}
            style={{ left: `${100 * x}%`, top: `${100 * y}%`, background: colour }}
          >
            {pin}
          </span>
        ))}
      </div>
      <div className="over-drawing" aria-live="polite">
        <label className="check">
          <input type="checkbox" checked={isGhosted} onChange={({ target }) => setWantsGhosts(target.checked)} />
          See through walls
        </label>
        {!load.isDone && <p className="tip">Loading the shapes…</p>}
        {load.problem && <p className="tip warning">{load.problem}</p>}
        {load.isDone && !load.problem && !load.kinds.length && <p className="tip">No model draws anything here.</p>}
        {picked && <Picked id={picked} />}
      </div>
      <ViewButtons view={ready} />
    </>
  );
}
