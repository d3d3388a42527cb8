import { createReadStream, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, totalCountOf } from "../base/index.js";
import { allKept, type IdCounts } from "../identity/index.js";
import { type FindingCount, isGeometryFinding } from "../model/index.js";
import type { ImportSummary } from "../writes/index.js";
import { awaitSettling } from "./awaitSettling.js";
import { type Client, type ClientOptions, withClient } from "./Client.js";
import { describeImport, warnIfReplaced } from "./importReport.js";
import { type ModelFile, modelFiles } from "./modelFiles.js";
import { print, printJson, say, showProgress } from "./terminal.js";

const JOB = `query ($id: ID!) {
  importJob(id: $id) { state progress error { code message } revision { number entityCount findingCounts { code count } idCounts { kept paired added removed } } }
}`;

interface Job {
  state: string;
  progress: number;
  error: { code: string; message: string } | null;
  revision: {
    number: number;
    entityCount: number;
    findingCounts: FindingCount[];
    idCounts: IdCounts | null;
  } | null;
}

async function importFile(
  client: Client,
  { path, fileName, modelId }: ModelFile,
  note = "",
): Promise<{ outcome: ImportSummary; created: boolean }> {
  const { model } = await client.ask<{ model: { current: { number: number } } | null }>(
    "query ($modelId: ID!) { model(id: $modelId) { current { number } } }",
    { modelId },
  );
  const [project = "", name = ""] = modelId.split("/").map(encodeURIComponent);
  const file = statSync(path);
  showProgress(fileName, 0);
  const accepted = await client.send(`/projects/${project}/models/${name}?${new URLSearchParams({ fileName, note })}`, {
    method: "PUT",
    headers: { prefer: "respond-async", ...(file.isFile() && { "content-length": file.size }) },
    body: createReadStream(path),
  });
  const { jobId } = await client.jsonOf<{ jobId: string }>(accepted);
  for (let wait = 30; ; wait = Math.min(wait * 1.3, 500)) {
    await sleep(wait);
    const { importJob: job } = await client.ask<{ importJob: Job | null }>(JOB, { id: jobId });
    if (job?.error) throw new InputError(job.error.message, job.error.code);
    if (job?.revision) {
      const { number, entityCount: entities, findingCounts, idCounts } = job.revision;
      const created = number !== model?.current.number;
      const counts = (created && idCounts) || allKept(entities);
      return {
        outcome: {
          modelId,
          revision: number,
          entities,
          findings: totalCountOf(findingCounts.filter(({ code }) => !isGeometryFinding(code))),
          ...counts,
        },
        created,
      };
    }
    if (!job || job.state === "SUCCEEDED") throw new InputError("The model was deleted during the import.");
    showProgress(fileName, job.progress);
  }
}

/** A file that is refused does not stop the others. */
export async function importFiles(
  paths: string[],
  options: ClientOptions & { project?: string; model?: string; note?: string; json?: boolean; wait: boolean },
): Promise<void> {
  const files = modelFiles(paths, options);
  const results: object[] = [];
  const imported: string[] = [];
  await withClient(options, async (client) => {
    for (const file of files) {
      try {
        const { outcome, created } = await importFile(client, file, options.note).finally(() => showProgress("", null));
        results.push({ file: file.path, ...outcome });
        imported.push(file.modelId);
        if (!options.json) print(describeImport(outcome, created));
        warnIfReplaced(outcome);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        process.exitCode = 1;
        results.push({ file: file.path, error: { code: error.code, message: error.message } });
        if (!options.json) say(`${file.path}: ${error.message} (${error.code})`);
      }
    }
    if (options.wait) await awaitSettling(client, imported);
  });
  if (options.json) printJson(results);
}
