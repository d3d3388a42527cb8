import { createReadStream } from "node:fs";
import { describePlace, type Json, quoted } from "../base/index.js";
import type { SheetChange, SheetOptions, SheetReport } from "../writes/index.js";
import { failureOfSettling } from "./awaitSettling.js";
import { type ClientOptions, withClient } from "./Client.js";
import { checkReadable } from "./modelFiles.js";
import { addressOfProject, searchOf } from "./searchOf.js";
import { counted, print, printJson, say, showProgress } from "./terminal.js";

export interface EditCommandOptions extends ClientOptions, SheetOptions {
  project: string;
  json?: boolean;
}

const UNMATCHED_SHOWN = 20;

function lineOf({ name, id, path, before, after, unit, ...place }: SheetChange): string {
  const shown = (value: Json) => (value === null ? "nothing" : `${JSON.stringify(value)}${unit ? ` ${unit}` : ""}`);
  const outcome = after === undefined ? "the file's value" : shown(after);
  return `${place.sheet ? `${place.sheet} ` : ""}${place.cell}  ${name ?? id}  ${path}: ${shown(before)} → ${outcome}`;
}

/** Exits with 1, and changes nothing, if any cell is at fault. */
export async function editFromFile(path: string, options: EditCommandOptions): Promise<void> {
  checkReadable(path);
  const { project, dryRun, note, dateOrder, decimal, encoding } = options;
  const address = `${addressOfProject(project)}/edits?${searchOf({ dryRun, note, dateOrder, decimal, encoding })}`;
  await withClient(options, async (client) => {
    const report = await client.jsonOf<SheetReport>(
      await client.send(address, { method: "POST", body: createReadStream(path) }),
    );
    const { changed, unchanged, unmatched, ignoredColumns, changes = [] } = report;
    if (options.json) printJson(report);
    else {
      for (const change of changes) print(lineOf(change));
      for (const { key, ...place } of unmatched.slice(0, UNMATCHED_SHOWN))
        say(`${describePlace(place)}: nothing is called ${quoted(key)}.`);
      if (ignoredColumns.length) say(`Not read, since they cannot be edited: ${ignoredColumns.join(", ")}.`);
      const skipped = unmatched.length ? `; ${counted(unmatched.length, "row")} matched nothing` : "";
      print(
        `${dryRun ? "Would change" : "Changed"} ${counted(changed, "value")}; ${unchanged.toLocaleString("en-US")} unchanged${skipped}.`,
      );
    }
    // With no server running, nobody else would work out what follows from the edits.
    if (changed && !dryRun && !options.url)
      await failureOfSettling(client, project).finally(() => showProgress("", null));
  });
}
