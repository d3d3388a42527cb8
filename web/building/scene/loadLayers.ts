import { fetchRoute, modelRouteOf } from "../../api/server";
import { EQUIPMENT } from "../marks";
import type { Bodies } from "./mergeBodies";

const SELECTORS = {
  equipment: EQUIPMENT.join(", "),
  fabric: ["IfcElement", ...EQUIPMENT].join(", ! "),
  rooms: "IfcSpace",
};
export type LayerKind = keyof typeof SELECTORS;

/** What an office computer still turns smoothly. */
const MAX_TRIANGLES = 8_000_000;

/** Each model as `id@revision`. */
export async function* loadLayers(
  models: string[],
  storey: string | undefined,
  signal: AbortSignal,
): AsyncGenerator<[LayerKind, Bodies]> {
  const worker = new Worker(new URL("./merging.worker.ts", import.meta.url), { type: "module" });
  const merged = (glb: ArrayBuffer, most: number) =>
    new Promise<Bodies | null>((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = () => reject(new Error("The shapes could not be read. Try one storey."));
      worker.postMessage({ glb, most }, [glb]);
    });
  let left = MAX_TRIANGLES;
  try {
    for (const kind of ["fabric", "equipment", "rooms"] as const)
      for (const model of models) {
        const route = modelRouteOf(model.split("@")[0] ?? "", "geometry.glb", { selector: SELECTORS[kind], storey });
        const bodies = await merged(await (await fetchRoute(route, { signal })).arrayBuffer(), left);
        signal.throwIfAborted();
        if (!bodies)
          throw new Error(`This is too much to draw at once, so some is left out.${storey ? "" : " Choose a storey."}`);
        left -= bodies.indices.length / 3;
        if (bodies.ids.length) yield [kind, bodies];
      }
  } finally {
    worker.terminate();
  }
}
