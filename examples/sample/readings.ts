import { OFFICE_STOREYS, sensorOf, servedRooms } from "./layout.js";

const START = Date.UTC(2026, 5, 24);
const [HOURS, HOUR_MS] = [7 * 24, 3_600_000];

/** From 0 at night to 1 on a working afternoon. */
function loadAt(hour: number): number {
  const daylight = Math.max(0, Math.sin((((hour % 24) - 7) / 17) * Math.PI));
  const isWeekend = [0, 6].includes(new Date(START + hour * HOUR_MS).getUTCDay());
  return daylight * (isWeekend ? 0.35 : 0.85 + 0.15 * Math.sin(hour / 31));
}

/** A made-up week, as a control system would export it. The server room runs warm. */
export function readings(): string {
  const columns = new Map<string, (load: number, hour: number) => number>();
  for (const [index, room] of OFFICE_STOREYS.flatMap(servedRooms).entries()) {
    const base = room.name === "Server room" ? 25.5 : 20 + ((index * 7) % 5) / 2 + (room.side === "south" ? 0.6 : 0);
    columns.set(`${sensorOf(room)}.Temperature [°C]`, (load, hour) => base + 2.2 * load + 0.2 * Math.sin(hour + index));
  }
  for (const [name, share] of [
    ["CMP-1", 1],
    ["CMP-2", 0.85],
  ] as const) {
    columns.set(`${name}.CompressorCapacity [kW]`, (load) => share * (90 + 360 * load));
    columns.set(`${name}.InputPower [kW]`, (load) => share * (24 + 62 * load));
  }
  const rows = Array.from({ length: HOURS }, (_, hour) => [
    new Date(START + hour * HOUR_MS).toISOString().replace(".000", ""),
    ...[...columns.values()].map((valueAt) => valueAt(loadAt(hour), hour).toFixed(1)),
  ]);
  return `${[["Time", ...columns.keys()], ...rows].join("\n")}\n`;
}
