import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { campusFile } from "../Bench.js";
import { checkAgreement } from "../measure.js";
import type { Server } from "../Server.js";
import { type Campus, Dice } from "./Campus.js";

/** A run of this length has the same traffic wherever it begins. */
export const TRAFFIC_SECONDS = 5;

/**
 * Runs `work` while the campus gets two edits and ten readings a second, and another project a small import every five.
 * They go through a process of their own, so they cost each side the same. The edits are taken back afterwards.
 */
export async function withTraffic(writer: Server, { project, ids }: Campus, work: () => Promise<void>): Promise<void> {
  const files = [campusFile({ elements: 200 }), campusFile({ elements: 200, changeEvery: 100 })];
  const edited = new Set<string>();
  let isOver = false;
  async function every(seconds: number, send: (round: number) => Promise<void>): Promise<void> {
    for (let round = 0; !isOver; round++) await Promise.all([send(round), sleep(seconds * 1000)]);
  }
  const working = work().finally(() => {
    isOver = true;
  });
  await Promise.all([
    working,
    every(TRAFFIC_SECONDS, (round) => writer.load("traffic/model", files[round % 2] as string)),
    every(0.5, (round) => {
      const id = new Dice(round).oneOf(ids);
      edited.add(id);
      return writer.edit([{ id, path: "asset.barCode", value: `B${round}` }]);
    }),
    every(0.1, async (round) => {
      const response = await writer.send(
        "POST",
        `/api/v2/write?bucket=${project}`,
        `meter${round % 10} power=${round}`,
      );
      checkAgreement("a reading", await text(response), "");
    }),
  ]);
  await writer.edit([...edited].map((id) => ({ id, path: "asset.barCode", reset: true })));
  await Promise.all([writer.settled(project), writer.settled("traffic")]);
}
