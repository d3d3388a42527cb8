import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Readings } from "../../model/index.js";

/** Little-endian doubles: the steps between the times, which mostly repeat, and then the values. */
export function bytesOfReadings({ times, values }: Readings): Uint8Array {
  const view = new DataView(new ArrayBuffer(times.length * 16));
  for (let i = 0; i < times.length; i++) {
    view.setFloat64(i * 8, (times[i] as number) - (i ? (times[i - 1] as number) : 0), true);
    view.setFloat64((times.length + i) * 8, values[i] as number, true);
  }
  return new Uint8Array(view.buffer);
}

export const encodeChunk = (readings: Readings): Buffer => deflateRawSync(bytesOfReadings(readings), { level: 1 });

export function decodeChunk(bytes: Uint8Array): Readings {
  const plain = inflateRawSync(bytes);
  const view = new DataView(plain.buffer, plain.byteOffset, plain.length);
  const count = plain.length / 16;
  const [times, values] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0, time = 0; i < count; i++) {
    time += view.getFloat64(i * 8, true);
    times[i] = time;
    values[i] = view.getFloat64((count + i) * 8, true);
  }
  return { times, values };
}
