import { createWriteStream, existsSync, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { replaceFile } from "../export/index.js";
import { print, say } from "./terminal.js";

/** `-` is standard output. */
export async function saveDownload(response: Readable, out: string): Promise<void> {
  if (out === "-" && process.stdout.isTTY) return print((await text(response)).replaceAll("\r\n", "\n"));
  if (out === "-") return pipeline(response, process.stdout, { end: false });
  // A device or a pipe is written to, never replaced.
  if (existsSync(out) && !statSync(out).isFile()) return pipeline(response, createWriteStream(out));
  await replaceFile(out, response);
  say(`Wrote ${out}`);
}
