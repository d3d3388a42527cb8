import { createReadStream } from "node:fs";
import { InputError } from "../base/index.js";
import type { PointsReport } from "../writes/index.js";
import { type Client, type ClientOptions, withClient } from "./Client.js";
import { checkReadable } from "./modelFiles.js";
import { saveDownload } from "./saveDownload.js";
import { addressOfProject, searchOf } from "./searchOf.js";
import { counted, print } from "./terminal.js";

export interface PointsOptions extends ClientOptions {
  project: string;
  out?: string;
  dryRun?: boolean;
  encoding?: string;
}

async function takeBack(client: Client, path: string, { project, dryRun, encoding }: PointsOptions): Promise<void> {
  const address = `${addressOfProject(project)}/points?${searchOf({ dryRun, encoding })}`;
  const { changes, unchanged } = await client.jsonOf<PointsReport>(
    await client.send(address, { method: "POST", body: createReadStream(path) }),
  );
  for (const { point, subject, set, name, unit } of dryRun ? changes : [])
    print(`${point} → ${subject ? `${subject} ${set}.${name}${unit ? ` in ${unit}` : ""}` : "nothing"}`);
  print(
    `${dryRun ? "Would change" : "Changed"} ${counted(changes.length, "point")}; ${unchanged.toLocaleString("en-US")} unchanged.`,
  );
}

/** With a file, takes a filled-in sheet back. Else writes the sheet, as CSV unless `--out` names a workbook. */
export async function points(path: string | undefined, options: PointsOptions): Promise<void> {
  const { project, out = "-" } = options;
  if (path && options.out) throw new InputError("Give a file to take back, or --out to write one, not both.");
  if (path) checkReadable(path);
  await withClient(options, async (client) => {
    if (path) return takeBack(client, path, options);
    await saveDownload(
      await client.send(`${addressOfProject(project)}/points.${/\.xlsx$/i.test(out) ? "xlsx" : "csv"}`),
      out,
    );
  });
}
