import { readFileSync } from "node:fs";
import { batchesOf, InputError, unique } from "../base/index.js";
import { type CsvOptions, readCsv, timeZoneNamed } from "../series/index.js";
import { type Client, type ClientOptions, withClient } from "./Client.js";
import { findSubjects, type SubjectOptions } from "./findSubjects.js";
import { checkReadable } from "./modelFiles.js";
import { counted, print, printJson, say } from "./terminal.js";

export interface ReadingsOptions extends ClientOptions, SubjectOptions, Omit<CsvOptions, "zone"> {
  timeZone?: string;
  unit?: string;
  dryRun?: boolean;
}

type Series = Awaited<ReturnType<typeof findSubjects>>[number];

const ADD = "mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { message field } } }";
const REQUEST_READINGS = 50_000;

const inputOf = ({ subject, set, name, unit, readings }: Series) => ({
  subject,
  set,
  name,
  unit,
  readings: readings.map(({ time, value }) => ({ time: new Date(time).toISOString(), value })),
});

async function send(client: Client, series: Series[]): Promise<void> {
  const { readingsAdd } = await client.ask<{
    readingsAdd: { userErrors: { message: string; field: string[] | null }[] };
  }>(ADD, { series: series.map(inputOf) });
  const mistakes = readingsAdd.userErrors.map(({ message, field }) => {
    const at = series[Number(field?.[1])];
    return at ? `Row ${at.line}, ${at.name}: ${message}` : message;
  });
  if (mistakes.length) throw new InputError(mistakes.slice(0, 10).join("\n"));
}

/** The whole file is read and checked before any of it is stored. */
export async function readings(path: string, options: ReadingsOptions): Promise<void> {
  checkReadable(path);
  const file = readCsv(readFileSync(path), { ...options, zone: timeZoneNamed(options.timeZone ?? "UTC") });
  if (file.sawLocalTime && !options.timeZone)
    say("Times with no offset are taken as UTC. If they are local, pass --time-zone.");
  if (file.encoding === "windows-1252" && !options.encoding)
    say("The file is not UTF-8, and is read as Windows-1252. For another code page, pass --encoding.");
  await withClient(options, async (client) => {
    const series = (await findSubjects(client, file.series, options)).map((each) => ({
      ...each,
      unit: each.unit ?? options.unit,
    }));
    // With no readings, the server checks subjects and units and stores nothing.
    await send(
      client,
      series.map((each) => ({ ...each, readings: [] })),
    );
    if (options.dryRun) return printJson(series.map(inputOf));
    const request: Series[] = [];
    let size = 0;
    for (const piece of series.flatMap((each) =>
      [...batchesOf(each.readings, REQUEST_READINGS)].map((batch) => ({ ...each, readings: batch })),
    )) {
      request.push(piece);
      size += piece.readings.length;
      if (size < REQUEST_READINGS) continue;
      await send(client, request.splice(0));
      size = 0;
    }
    if (request.length) await send(client, request);
    const total = series.reduce((sum, each) => sum + each.readings.length, 0);
    const names = unique(series.map(({ subject, set, name }) => `${subject} ${set}.${name}`));
    print(
      `Added ${counted(total, "reading")} to ${counted(names.length, "series", "series")}${file.gaps ? `; ${counted(file.gaps, "empty cell")} skipped` : ""}.`,
    );
  });
}
