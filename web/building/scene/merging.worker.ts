import { mergeBodies } from "./mergeBodies";

self.onmessage = ({ data: { glb, most } }: MessageEvent<{ glb: ArrayBuffer; most: number }>) => {
  const bodies = mergeBodies(glb, most);
  const arrays = bodies ? [bodies.centres, bodies.positions, bodies.colours, bodies.owners, bodies.indices] : [];
  self.postMessage(bodies, { transfer: arrays.map(({ buffer }) => buffer) });
};
