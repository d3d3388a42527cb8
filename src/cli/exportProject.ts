import { createWriteStream, existsSync, statSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { InputError } from "../base/index.js";
import { replaceFile } from "../export/index.js";
import { checkedName } from "../identity/index.js";
import { type ClientOptions, withClient } from "./Client.js";
import { say } from "./terminal.js";

export interface ExportOptions extends ClientOptions {
  project: string;
  out: string;
  selector?: string;
  columns?: string;
  locations?: boolean;
}

export async function exportProject(format: string, options: ExportOptions): Promise<void> {
  const { project, out, selector = "", columns = "", locations } = options;
  if (format === "cobie" && (columns || locations))
    throw new InputError("COBie has its own sheets and columns; leave out --columns and --locations.");
  const file = format === "cobie" ? "cobie.xlsx" : `${locations ? "locations" : "elements"}.${format}`;
  const path = `/projects/${encodeURIComponent(checkedName(project, "project"))}/${file}?${new URLSearchParams({ selector, columns })}`;
  await withClient(options, async (client) => {
    const response = await client.send(path);
    const notices: { message: string }[] = JSON.parse(response.headers["plenum-notices"]?.toString() ?? "[]");
    for (const { message } of notices) say(message);
    if (out === "-") return pipeline(response, process.stdout, { end: false });
    // A device or a pipe is written to, never replaced.
    if (existsSync(out) && !statSync(out).isFile()) return pipeline(response, createWriteStream(out));
    await replaceFile(out, response);
    say(`Wrote ${out}`);
  });
}
