import type { KeyboardEvent } from "react";

export interface Zoomable {
  zoom(factor: number): void;
  fit(): void;
}

const ZOOM = 1.4;

export const ZOOMINGS = [
  { sign: "+", keys: ["+", "="], label: "Zoom in", act: (view: Zoomable) => view.zoom(ZOOM) },
  { sign: "−", keys: ["-"], label: "Zoom out", act: (view: Zoomable) => view.zoom(1 / ZOOM) },
  { sign: "Fit", keys: ["0"], label: "Fit it all in", act: (view: Zoomable) => view.fit() },
];

/** A drawing's own keys, and those that zoom. With Ctrl, Cmd or Alt a key stays the browser's. */
export function pressKey<View extends Zoomable>(
  event: KeyboardEvent,
  view: View | undefined,
  ownKeys: Record<string, (view: View) => void>,
): void {
  const act = ownKeys[event.key] ?? ZOOMINGS.find(({ keys }) => keys.includes(event.key))?.act;
  if (!act || !view || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act(view);
}
