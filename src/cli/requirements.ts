import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../base/index.js";
import { checkedName, modelNameFor } from "../identity/index.js";
import { failureOfSettling } from "./awaitSettling.js";
import { type Client, type ClientOptions, withClient } from "./Client.js";
import { checkReadable } from "./modelFiles.js";
import type { RequirementReport, SpecificationReport } from "./requirementReport.js";
import { allPassed, printRequirementReport } from "./requirementReport.js";
import { addressOfProject } from "./searchOf.js";
import { print, printJson, showProgress } from "./terminal.js";

export interface RequirementsOptions extends ClientOptions {
  project: string;
  name?: string;
  remove?: boolean;
  json?: boolean;
  examples: number;
}

const RESULTS = `query ($id: ID!, $name: String, $first: Int!) { project(id: $id) { requirements(name: $name) {
  name title warnings
  specifications { name passed problem applicableCount failures(first: $first) {
    totalCount nodes { model { id } line label entity { globalId } reasons }
  } }
} } }`;

interface FailureNode {
  model: { id: string };
  line: number;
  label: string;
  entity: { globalId: string } | null;
  reasons: string[];
}
type ResultNode = Omit<SpecificationReport, "failures" | "failureCount"> & {
  failures: { totalCount: number; nodes: FailureNode[] };
};
type ResultsAnswer = {
  project: { requirements: (Omit<RequirementReport, "specifications"> & { specifications: ResultNode[] })[] } | null;
};

const reportOfNode = ({ failures, ...rest }: ResultNode): SpecificationReport => ({
  ...rest,
  failureCount: failures.totalCount,
  failures: failures.nodes.map(({ model, entity, ...failure }) => ({
    file: model.id,
    globalId: entity?.globalId,
    ...failure,
  })),
});

async function printResults(client: Client, { project: id, name, json, examples }: RequirementsOptions): Promise<void> {
  const failure = await failureOfSettling(client, id).finally(() => showProgress("", null));
  if (failure) throw new InputError(`${id} could not be checked yet. ${failure}`);
  const { project } = await client.ask<ResultsAnswer>(RESULTS, { id, name, first: examples });
  if (!project?.requirements.length)
    throw new InputError(
      project ? `${id} has no requirement set${name ? ` ${name}` : ""}.` : `${id} has no model to check.`,
    );
  const reports = project.requirements.map((set) => ({ ...set, specifications: set.specifications.map(reportOfNode) }));
  if (json) printJson({ passed: allPassed(reports), requirements: reports });
  else for (const report of reports) printRequirementReport(report, examples);
  if (!allPassed(reports)) process.exitCode = 1;
}

/** With a file, adds it or replaces the set of its name. Then prints the results, once the project has settled. */
export async function requirements(path: string | undefined, options: RequirementsOptions): Promise<void> {
  if (options.remove && (path || !options.name)) throw new InputError("--remove takes --name, and no file.");
  if (path) checkReadable(path);
  const name = options.name ?? (path && modelNameFor(basename(path).replace(/\.(ids|xml)$/i, "")));
  const address =
    name &&
    `${addressOfProject(options.project)}/requirements/${encodeURIComponent(checkedName(name, "requirement set"))}`;
  await withClient(
    options,
    async (client) => {
      if (address && options.remove) {
        (await client.send(address, { method: "DELETE" })).resume();
        return print(`Removed ${name} from ${options.project}.`);
      }
      if (address && path)
        await client.jsonOf(await client.send(address, { method: "PUT", body: createReadStream(path) }));
      await printResults(client, { ...options, name });
    },
    options.project,
  );
}
