import { createReadStream } from "node:fs";
import { quoted, totalCountOf, unique } from "../base/index.js";
import type { ColumnReport, Skip } from "../series/index.js";
import type { TrendReport } from "../writes/index.js";
import { type ClientOptions, withClient } from "./Client.js";
import { checkReadable } from "./modelFiles.js";
import { addressOfProject, searchOf } from "./searchOf.js";
import { counted, print, printJson, say } from "./terminal.js";

export interface ReadingsOptions extends ClientOptions {
  project?: string;
  dryRun?: boolean;
}

function describeColumn({ sheet, column, heading, role, unit, why }: ColumnReport): string {
  return `${sheet ? `${sheet} ` : ""}${column}  ${quoted(heading)}: ${why ? `ignored (${why})` : role}${unit ? `, in ${unit}` : ""}`;
}

const describeSkip = ({ count, column, why, row }: Skip) =>
  `Skipped ${count.toLocaleString("en-US")}${column ? ` in ${quoted(column)}` : ""}, ${count > 1 ? "from" : "at"} row ${row}: ${why}.`;

/** The whole file is stored, or nothing of it. */
export async function readings(path: string, options: ReadingsOptions): Promise<void> {
  checkReadable(path);
  const { url: _url, data: _data, project, ...flags } = options;
  await withClient(options, async (client) => {
    const address = `${project ? addressOfProject(project) : ""}/readings?${searchOf(flags)}`;
    const report = await client.jsonOf<TrendReport>(
      await client.send(address, { method: "POST", body: createReadStream(path) }),
    );
    for (const column of report.columns)
      if (options.dryRun || (column.why && column.heading)) say(describeColumn(column));
    for (const line of [...report.notices, ...report.skipped.map(describeSkip)]) say(line);
    if (report.unknown.length) say(`Not known, and left out: ${report.unknown.map(quoted).join(", ")}.`);
    if (options.dryRun) return printJson(report.series.map(({ count: _, ...series }) => series));
    const count = unique(report.series.map(({ subject, set, name }) => `${subject} ${set}.${name}`)).length;
    const empty = totalCountOf(report.skipped.filter(({ why }) => why === "empty"));
    print(
      `Added ${counted(report.added, "reading")} to ${counted(count, "series", "series")}${empty ? `; ${counted(empty, "empty cell")} skipped` : ""}.`,
    );
  });
}
